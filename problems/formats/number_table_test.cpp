#include <firmly/problems/formats/number_table.hpp>
#include <firmly/problems/formats/precision.hpp>
#include <firmly/problems/formats/saved_file_test.hpp>

namespace firmly::detail {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

class Tables : public SavedFileTest {
 protected:
  NumberTable read(const std::string& content, const TableOptions& options = {}) const {
    return read_table(save(content), options);
  }

  NumberTable read_gzipped(const std::string& content) const { return read_table(save_gzipped(content)); }

  std::string refusal(const std::string& content, const TableOptions& options = {}) const {
    try {
      read(content, options);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "accepted";
  }

  TablePrecision precision(const std::string& content) const {
    return precision_of(read(content, {.keep_digits = true}));
  }

  void expect_errors(const std::string& content, const std::vector<double>& expected) const {
    const std::vector<double> errors = precision(content).errors;
    ASSERT_EQ(errors.size(), expected.size());
    for (std::size_t i = 0; i < errors.size(); ++i)
      EXPECT_NEAR(errors[i] / expected[i], 1, 1e-9) << content << i;
  }
};

std::string npy_file(const std::string& type, const std::string& shape, const std::string& data,
                     bool fortran = false, char version = 1) {
  const std::string header = "{'descr': " + type + ", 'fortran_order': " + (fortran ? "True" : "False") +
                             ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY"s + version + '\0' + static_cast<char>(header.size()) +
         std::string(version == 1 ? 1 : 3, '\0') + header + data;
}

TEST_F(Tables, FilesAsPeopleSaveThemReadLikeACleanOne) {
  const std::vector<double> clean{1.5, -2, 0.25, 300};
  for (const std::string& content : {
           "x,y\n1.5,-2\n0.25,300\n"s,
           "\xEF\xBB\xBFx,y\r\n1.5,-2\r\n0.25,3e2"s,
           "x;y\n1,5;-2\n0,25;300\n"s,
           "x\ty\n1,5\t−2\n0,25\t3D+2\n"s,
           "  x   y\n 1.5  -2\n.25\t+300.\n"s,
           "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"0,25\",\"300\"\n"s,
           "# made by a solver\n# x y\n1.5,-2\n# half way\n0.25,300\n"s,
           "Run 3, the last,\n\nx,y,\n,,\n1.5, -2,\n\n0.25, 300,\n"s,
           "x,y\n,(kg)\n1.5,-2\n0.25,300\n"s,
           "sep=;\nx;y\n1.5;-2\n0.25;300\n"s,
           ",x,y\n0,1.5,-2\n1,0.25,300\n"s,
           "\"x\" \"y\"\n\"a\" 1.5 -2\n\"b\" 0.25 300\n"s,
           "x y\n[1.5 -2.]\n[0.25 300.]\n"s,
       }) {
    const NumberTable table = read(content);
    EXPECT_EQ(table.values, clean) << content;
    EXPECT_EQ(table.columns.back().name, "y") << content;
  }
  EXPECT_EQ(read_gzipped("1.5,-2\n0.25,300\n").values, clean);
  std::string wide = "\xFF\xFE";
  for (const char letter : "1.5\t-2\r\n0.25\t300"s) wide += {letter, '\0'};
  EXPECT_EQ(read(wide).values, clean);
}

TEST_F(Tables, ARowThatNumbersTheColumnsIsAHeaderAndTheUserIsTold) {
  const NumberTable table = read("0,1\n0.5,2.0\n");
  EXPECT_THAT(table.values, ElementsAre(0.5, 2));
  EXPECT_THAT(table.notes, ElementsAre(HasSubstr("--header no")));
  EXPECT_EQ(read("0,1\n0.5,2.0\n", {.header = false}).height(), 2);
  EXPECT_EQ(read("0,1\n0.5,2\n").height(), 2);
}

TEST_F(Tables, ColumnsAreChosenByNameInAnyCaseOrByPosition) {
  const std::string content = "\"a\nb\",Kind,H\xD6HE,x1,x2\n1,big,2,3,4\n";
  EXPECT_THAT(refusal(content), HasSubstr(":3: column \"Kind\" holds \"big\", which is not a number"));
  EXPECT_THAT(read(content, {.drop = {"KIND", "1"}}).values, ElementsAre(2, 3, 4));
  EXPECT_THAT(read(content, {.columns = {"x*", "höhe"}, .drop = {"#4"}}).values, ElementsAre(2, 4));
  EXPECT_THAT(refusal(content, {.drop = {"Knd"}}), HasSubstr("did you mean Kind?"));
  EXPECT_THAT(refusal(content, {.drop = {"6"}}), HasSubstr("from 1 to 5"));
  EXPECT_THAT(refusal(content, {.drop = {"*"}}), HasSubstr("every column is dropped"));
  EXPECT_EQ(find_column(read(content, {.drop = {"kind"}}).columns, "X1"), 2);
}

TEST_F(Tables, WhatCanBeReadInTwoWaysIsRefused) {
  EXPECT_THAT(refusal("x\n1,5\n2,25\n"), HasSubstr(":2: \"1,5\" may be two numbers"));
  EXPECT_THAT(read("x\n1,5\n2,25\n", {.decimal = ','}).values, ElementsAre(1.5, 2.25));
  EXPECT_THAT(read("1,5\n2,05\n").values, ElementsAre(1.5, 2.05));
  EXPECT_THAT(refusal("1,234\t5\n7\t8\n"), HasSubstr("between thousands"));
  EXPECT_THAT(refusal("1,5;2\n1.234;3\n"),
              HasSubstr(":2: column 1 holds \"1.234\", but this table has a decimal comma"));
  EXPECT_THAT(refusal("a,a\n1,2\n", {.drop = {"a"}}), HasSubstr("write #1 or #2"));
  EXPECT_THAT(refusal("0,1\n1.5,2.5\n", {.drop = {"1"}}), HasSubstr("write #2 or #1"));
}

TEST_F(Tables, AFaultGetsItsLineAndCause) {
  EXPECT_THAT(refusal("x,y\n1.5,2\n3\n"), HasSubstr(":3: the row \"3\" is cut short"));
  EXPECT_THAT(refusal("x,y\n1,2\n3,4,5\n"), HasSubstr(":3: the row \"3,4,5\" is too long"));
  EXPECT_THAT(refusal("x,y,z\n1,2\n3,4\n"), HasSubstr(":2: the row \"1,2\" is cut short"));
  EXPECT_THAT(refusal("x,y\n1,\n3,4\n"), HasSubstr(":2: column \"y\" is empty"));
  EXPECT_THAT(refusal("1.234,5;2.345,6\n1,5;2\n"), HasSubstr(":1: column 1 holds"));
  EXPECT_THAT(refusal("x,y\nNA,NA\n3,4\n"), HasSubstr(":2: column \"x\" holds \"NA\""));
  EXPECT_THAT(refusal("x,y\nabc,2\n3,4\n"), HasSubstr(":2: column \"x\" holds \"abc\""));
  EXPECT_THAT(refusal("x,y\n1,2\n#DIV/0!,4\n"), HasSubstr(":3: column \"x\" holds"));
  EXPECT_THAT(refusal("1,2\n3,nan\n"), HasSubstr(":2: column 2 holds \"nan\", which is not a finite"));
  EXPECT_THAT(refusal("\"x,y\n1,2\n"), HasSubstr(":1: a quote is never closed"));
  EXPECT_THAT(refusal("x,y\n"), HasSubstr("no row of numbers"));
  EXPECT_THAT(refusal(""), HasSubstr("no row of numbers"));
  EXPECT_THAT(refusal("1\n2\n3\n", {.limits = {.dimension = 2}}), HasSubstr("--max-dimension"));
  std::string log;
  for (int row = 0; row < 8; ++row) log += "1.250e-03\n";
  EXPECT_THAT(refusal(log + "1.25"), HasSubstr(":9: the last number is cut short"));
}

TEST_F(Tables, PublishedTablesHaveTheirKnownShapes) {
  const std::filesystem::path folder = FIRMLY_SOURCE_DIR "/../shared/data/tables";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << folder << " is absent";
  const auto shape = [&](const char* name, const TableOptions& options = {}) {
    const NumberTable table = read_table(folder / name, options);
    return std::vector{table.height(), table.width()};
  };
  EXPECT_THAT(shape("diabetes.data"), ElementsAre(442, 11));
  EXPECT_THAT(shape("prostate.data"), ElementsAre(97, 10));
  EXPECT_THAT(shape("winequality-red.csv"), ElementsAre(1599, 12));
  EXPECT_THAT(shape("SAheart.csv", {.drop = {"famhist"}}), ElementsAre(462, 9));
}

TEST_F(Tables, ArraysReadInEveryTypeOrderAndVersion) {
  EXPECT_THAT(read(npy_file("'>f8'", "(1,)", "\x3F\xF8\0\0\0\0\0\0"s)).values, ElementsAre(1.5));
  EXPECT_THAT(read(npy_file("'<f4'", "()", "\0\0\x20\xC0"s, false, 2)).values, ElementsAre(-2.5));
  EXPECT_THAT(read(npy_file("'<f2'", "(2,)", "\0\x3E\x01\0"s, false, 3)).values, ElementsAre(1.5, 0x1p-24));
  EXPECT_THAT(read(npy_file("'>i2'", "(1L, 2L)", "\xFF\xFE\x01\0"s)).values, ElementsAre(-2, 256));
  EXPECT_THAT(read_gzipped(npy_file("'|u1'", "(2,)", "\xFF\x01")).values, ElementsAre(255, 1));
  // The entry (i, j, k) stands at i + 2j + 4k.
  const NumberTable cube = read(npy_file("'|i1'", "(2, 2, 3)", "\0\1\2\3\4\5\6\7\10\11\12\13"s, true));
  EXPECT_EQ(cube.height(), 2);
  EXPECT_EQ(cube.values, (std::vector<double>{0, 4, 8, 2, 6, 10, 1, 5, 9, 3, 7, 11}));
}

TEST_F(Tables, AnUnusableArrayIsRefusedWithoutAllocatingItsShape) {
  EXPECT_THAT(refusal(npy_file("'<f8'", "(20000, 20000)", "12345678")),
              HasSubstr("has 8 of its 3200000000 bytes"));
  EXPECT_THAT(refusal(npy_file("'<f8'", "(99999999999999999999999, 2)", "")), HasSubstr("--max-dimension"));
  EXPECT_THAT(refusal(npy_file("'<f8'", "(1000000, 1000000)", "")), HasSubstr("--max-bytes"));
  EXPECT_THAT(refusal(npy_file("'|O'", "(2,)", "")), HasSubstr("Python objects"));
  EXPECT_THAT(refusal(npy_file("'<c16'", "(2,)", "")), HasSubstr("the type \"<c16\""));
  EXPECT_THAT(refusal(npy_file("[('a', '<f8')]", "(2,)", "")), HasSubstr("named fields"));
  EXPECT_THAT(refusal(npy_file("'<f8'", "(0, 3)", "")), HasSubstr("empty"));
  EXPECT_THAT(refusal(npy_file("'<f8'", "(-1, 3)", "")), HasSubstr("damaged"));
  EXPECT_THAT(refusal(npy_file("'|u1'", "(1,)", "12")), HasSubstr("more follows"));
  EXPECT_THAT(refusal(npy_file("'|u1'", "(1,)", "1", false, 4)), HasSubstr("version 4"));
  EXPECT_THAT(refusal(npy_file("'|u1'", "(1,)", "1").substr(0, 20)), HasSubstr("header is cut short"));
}

TEST_F(Tables, TheErrorOfAValueFollowsFromTheFormatOfAll) {
  expect_errors("0.5,33.3333\n0.00123457,0\n", {5e-7, 5e-5, 5e-9, 5e-9});  // %g
  expect_errors("12.500,0.001\n0.000,3.142\n", {5e-4, 5e-4, 5e-4, 5e-4});  // %.3f
  expect_errors("1.50e+02,2.25e-03\n", {0.5, 5e-6});
  expect_errors("0.123456789,1.23457E-05\n", {5e-10, 5e-11});  // A spreadsheet's.
  expect_errors("1.50,0.12345678\n", {5e-3, 5e-9});
}

TEST_F(Tables, SinglePrecisionShowsThroughLongPrinting) {
  EXPECT_EQ(precision("0.10000000149011612,0.3333333432674408\n").held_as, HeldAs::float32);
  EXPECT_EQ(precision("0.1,0.3333333333333333\n").held_as, HeldAs::float64);
  EXPECT_EQ(precision("0.1,0.333333\n").held_as, HeldAs::float32_or_float64);
}

TEST_F(Tables, TheUserIsToldOfAHeaderThatMayBeAMistypedNumber) {
  for (const char* first : {"1O", "l.5", "-2x"})
    EXPECT_THAT(read(first + "\n2\n4\n"s).notes, ElementsAre(HasSubstr("is not a number"))) << first;
  EXPECT_THAT(read("x1\n2\n4\n").notes, ElementsAre());
}

TEST_F(Tables, PointsAmongSemicolonsAreRefusedIfAllMayGroupThousands) {
  EXPECT_THAT(refusal("1.200;2\n950;7\n"), HasSubstr("give --decimal ."));
  EXPECT_EQ(read("1.200;2\n950;7\n", {.decimal = '.'}).at(0, 0), 1.2);
  for (const char* content : {"1.200;2\n0.950;7\n", "1.200;2.5\n", "1.200,2\n950,7\n", "1,200;2\n950;7\n"})
    EXPECT_EQ(read(content).at(0, 0), 1.2) << content;
}

}  // namespace
}  // namespace firmly::detail
