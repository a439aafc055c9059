#include "io/export/mat_file.hpp"

#include <gtest/gtest.h>
#include <matio.h>
#include <unistd.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/export/mat_fields.hpp"

namespace pulsemill::io::exporting {
namespace {

template <class Value>
std::vector<Value> values_in(const matvar_t* array) {
  const auto* first = static_cast<const Value*>(array->data);
  return {first, first + array->dims[0] * array->dims[1]};
}

TEST(MatFile, IsReadByMatio) {
  const std::filesystem::path path = ::testing::TempDir() + "mat_file_test_" + std::to_string(getpid()) + ".mat";
  const std::vector<double> large(50'000, 0.1);  // more than the file's buffer holds
  std::string beats;
  MatFile::encode_column(beats, std::vector<float>{1, 2, 3});
  MatFile::encode_column(beats, std::vector<float>{4.5});
  std::uint64_t room = 0;

  MatFile file(path, "data");
  file.add_struct({{"beats", [&](MatFile& to) { room = to.add_room(2, beats.size()); }},
                   {"large", [&](MatFile& to) { to.add_matrix(large, large.size() / 2, 2); }},
                   {"flags",
                    [](MatFile& to) {
                      to.add_flags(std::vector<double>{1, 0, 1});
                    }},
                   {"none", [](MatFile& to) { to.add_column({}); }},
                   mat::group("inner", {mat::text("name", "Knöchel"), mat::number("fs", 500)})});
  file.fill(room, beats);
  file.close();

  const std::unique_ptr<mat_t, int (*)(mat_t*)> opened(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
  std::filesystem::remove(path);
  ASSERT_TRUE(opened);
  const std::unique_ptr<matvar_t, void (*)(matvar_t*)> data(Mat_VarRead(opened.get(), "data"), Mat_VarFree);
  ASSERT_TRUE(data);
  const auto field = [](matvar_t* of, const char* name) { return Mat_VarGetStructFieldByName(of, name, 0); };
  EXPECT_EQ(values_in<double>(Mat_VarGetCell(field(data.get(), "beats"), 0)), (std::vector<double>{1, 2, 3}));
  EXPECT_EQ(values_in<double>(Mat_VarGetCell(field(data.get(), "beats"), 1)), std::vector<double>{4.5});
  EXPECT_EQ(values_in<double>(field(data.get(), "large")), large);
  EXPECT_EQ(values_in<std::uint8_t>(field(data.get(), "flags")), (std::vector<std::uint8_t>{1, 0, 1}));
  EXPECT_TRUE(field(data.get(), "flags")->isLogical);
  EXPECT_TRUE(values_in<double>(field(data.get(), "none")).empty());
  const std::vector<char16_t> name = values_in<char16_t>(field(field(data.get(), "inner"), "name"));
  EXPECT_EQ(std::u16string(name.begin(), name.end()), u"Knöchel");
  EXPECT_EQ(values_in<double>(field(field(data.get(), "inner"), "fs")), std::vector<double>{500});
}

}  // namespace
}  // namespace pulsemill::io::exporting
