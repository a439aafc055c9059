#include "io/database/global_heap.hpp"

#include <array>
#include <span>

#include "io/database/hdf5.hpp"

// The layouts are those of the HDF5 File Format Specification, section III.E, with addresses and lengths of 8 bytes.

namespace pulsemill::io::h5 {

namespace {

constexpr std::uint64_t header_bytes = 16;  // of a collection, and of each object in it

std::uint64_t little_endian(std::span<const unsigned char> bytes) {
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) number |= std::uint64_t{bytes[i]} << (8 * i);
  return number;
}

bool has_variable_length(hid_t type) { return H5Tget_class(type) == H5T_VLEN || check(H5Tis_variable_str(type)) > 0; }

/// The type as which a value of variable length reads as the file's reference to it, and the heap is left alone.
Id reference_type(std::size_t bytes) {
  Id type(H5Tcreate(H5T_OPAQUE, bytes));
  const auto leave_as_stored = [](hid_t, hid_t, H5T_cdata_t*, size_t, size_t, size_t, void*, void*, hid_t) -> herr_t {
    return 0;
  };
  [[maybe_unused]] static const herr_t once =
      check(H5Tregister(H5T_PERS_SOFT, "heap reference", text_type(), type, leave_as_stored));
  return type;
}

[[noreturn]] void refuse_heap() { throw Error("a text or a list in its global heap is not whole"); }

}  // namespace

struct GlobalHeap::Reference {
  std::array<unsigned char, 4> length;  // in elements
  std::array<unsigned char, 8> collection;
  std::array<unsigned char, 4> index;
};

GlobalHeap::GlobalHeap(const std::filesystem::path& path) : file_(path, std::ios::binary) {}

void GlobalHeap::check_attributes(hid_t object) {
  for (const std::string& name : attribute_names(object)) {
    const Id attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
    const Id type(H5Aget_type(attribute));
    if (!has_variable_length(type)) continue;
    std::vector<Reference> references(check(H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute)))));
    if (!references.empty()) check(H5Aread(attribute, reference_type(sizeof(Reference)), references.data()));
    check_references(references, type);
  }
}

void GlobalHeap::check_values(hid_t dataset) {
  const Id type(H5Dget_type(dataset));
  if (!has_variable_length(type)) return;
  std::vector<Reference> references(check(H5Sget_simple_extent_npoints(Id(H5Dget_space(dataset)))));
  check(H5Dread(dataset, reference_type(sizeof(Reference)), H5S_ALL, H5S_ALL, H5P_DEFAULT, references.data()));
  check_references(references, type);
}

void GlobalHeap::check_references(const std::vector<Reference>& references, hid_t type) {
  const std::uint64_t element_bytes = H5Tget_class(type) == H5T_STRING ? 1 : H5Tget_size(Id(H5Tget_super(type)));
  for (const auto& [length, collection, index] : references) {
    if (little_endian(collection) == 0) continue;  // no value
    const Sizes& sizes = collection_at(little_endian(collection));
    const auto found = sizes.find(little_endian(index));
    if (found == sizes.end() || found->second != little_endian(length) * element_bytes) refuse_heap();
  }
}

const GlobalHeap::Sizes& GlobalHeap::collection_at(std::uint64_t address) {
  const auto [entry, is_new] = collections_.try_emplace(address);
  Sizes& sizes = entry->second;
  if (!is_new) return sizes;

  constexpr std::array<unsigned char, 5> signature{'G', 'C', 'O', 'L', 1};
  if (number_at(address, signature.size()) != little_endian(signature)) refuse_heap();
  const std::uint64_t end = address + number_at(address + 8, 8);
  number_at(end - 1, 1);  // it lies within the file
  for (std::uint64_t at = address + header_bytes; at + header_bytes <= end;) {
    const std::uint64_t index = number_at(at, 2), size = number_at(at + 8, 8);
    if (index == 0) {  // the free space, which comes last and counts its own header
      if (size != end - at) refuse_heap();
      break;
    }
    if (size > end - at - header_bytes || !sizes.emplace(index, size).second) refuse_heap();
    at += header_bytes + (size + 7) / 8 * 8;
  }
  return sizes;
}

std::uint64_t GlobalHeap::number_at(std::uint64_t address, std::size_t bytes) {
  std::array<unsigned char, 8> digits{};
  if (!file_.seekg(address).read(reinterpret_cast<char*>(digits.data()), bytes)) refuse_heap();
  return little_endian(digits);
}

}  // namespace pulsemill::io::h5
