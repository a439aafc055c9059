#include "io/database/dimension_scales.hpp"

#include <cstddef>
#include <map>

namespace pulsemill::io::h5 {
namespace {

struct Use {
  hobj_ref_t dataset;
  int dimension;
  int padding = 0;  // so that the file gets no undefined bytes
};

struct Scale {
  hobj_ref_t reference = 0;
  std::vector<Use> uses;
};

hobj_ref_t reference_to(hid_t object) {
  hobj_ref_t reference = 0;
  check(H5Rcreate(&reference, object, ".", H5R_OBJECT, H5I_INVALID_HID));
  return reference;
}

template <class Item>
void write_list(hid_t object, const char* name, hid_t type, const std::vector<Item>& items) {
  const Id attribute(H5Acreate2(object, name, type, space_of({items.size()}), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, items.data()));
}

}  // namespace

void attach_scales(const std::vector<Scaled>& datasets) {
  std::map<hid_t, Scale> scales;
  const Id list_type(H5Tvlen_create(H5T_STD_REF_OBJ));
  for (const Scaled& scaled : datasets) {
    const hobj_ref_t reference = reference_to(scaled.dataset);
    std::vector<hvl_t> lists;
    for (const hid_t id : scaled.scales) {
      Scale& scale = scales[id];
      if (scale.uses.empty()) scale.reference = reference_to(id);
      scale.uses.push_back({reference, static_cast<int>(lists.size())});
      lists.push_back({1, &scale.reference});
    }
    write_list(scaled.dataset, "DIMENSION_LIST", list_type, lists);
  }

  const Id use_type(H5Tcreate(H5T_COMPOUND, sizeof(Use)));
  check(H5Tinsert(use_type, "dataset", offsetof(Use, dataset), H5T_STD_REF_OBJ));
  check(H5Tinsert(use_type, "dimension", offsetof(Use, dimension), H5T_NATIVE_INT));
  for (const auto& [id, scale] : scales) write_list(id, "REFERENCE_LIST", use_type, scale.uses);
}

}  // namespace pulsemill::io::h5
