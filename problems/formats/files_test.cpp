#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/saved_file_test.hpp>
#include <firmly/problems/problem.hpp>

#include <array>

namespace firmly::detail {
namespace {

using namespace std::string_literals;

class ProblemFiles : public SavedFileTest {
 protected:
  Matrix read(const std::string& content, const TableOptions& options = {}) const {
    const MatrixFile file = read_matrix(save(content), options);
    return file.is_sparse ? Matrix(file.sparse) : file.dense;
  }

  static void expect_equal(const Matrix& found, const Matrix& expected) {
    ASSERT_EQ(found.rows(), expected.rows());
    ASSERT_EQ(found.cols(), expected.cols());
    EXPECT_EQ(found, expected);
  }
};

std::string market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

std::string four_bytes(std::size_t number) {
  return {static_cast<char>(number >> 24U), static_cast<char>(number >> 16U), static_cast<char>(number >> 8U),
          static_cast<char>(number)};
}

std::string png_chunk(const std::string& body) {
  return four_bytes(body.size() - 4) + body +
         four_bytes(crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

/// With one row of samples, whatever its height.
std::string png_file(std::size_t width, std::size_t height, char depth, char colour, const std::string& row,
                     const std::string& chunks = {}) {
  const std::string filtered = '\0' + row;
  std::string packed(100, '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(filtered.data()),
           filtered.size());
  return "\x89PNG\r\n\x1A\n" +
         png_chunk("IHDR" + four_bytes(width) + four_bytes(height) + depth + colour + "\0\0\0"s) + chunks +
         png_chunk("IDAT" + packed.substr(0, size)) + png_chunk("IEND");
}

TEST_F(ProblemFiles, TheContentTellsTheFormat) {
  using enum FileFormat;
  for (const auto& [content, format] :
       std::vector<std::pair<std::string, FileFormat>>{{"* c\nNAME\nROWS\n N c\n", mps},
                                                       {"NAME AGE\nx 1\n", table},
                                                       {"rows\n1\n2\n", table},
                                                       {"# c\n1\n-1 qid:1 2:3\n", libsvm},
                                                       {"\xFF\xFE\x31\0 \0\x32\0:\0\x33\0"s, libsvm},
                                                       {"2024-01-01 12:30,4\n", table},
                                                       {"1 2\n3 4\n", table},
                                                       {"\x93NUMPY", array},
                                                       {market("array real general\n"), matrix_market},
                                                       {"\x89PNG", png},
                                                       {"P2\n# c\n1 1", pgm},
                                                       {"P2 P3\n1 2\n", table}}) {
    EXPECT_EQ(file_format(save(content)), format) << content;
    EXPECT_EQ(file_format(save_gzipped(content)), format) << content;
  }
  expect_refusals([&] { file_format(path()); },
                  {{"BZh91AY&SY", "bzip2"}, {"PK\x03\x04", "zip"}, {"\xFF\xD8\xFF", "JPEG"}});
}

TEST_F(ProblemFiles, APipeIsWholeAfterItsFormatIsTold) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ASSERT_EQ(write(ends[1], "3 2:5\n", 6), 6);
  close(ends[1]);
  const std::string name = "/dev/fd/" + std::to_string(ends[0]);
  EXPECT_EQ(file_format(name), FileFormat::libsvm);
  expect_equal(read_dataset(name).features, Matrix{{0, 5}});
  close(ends[0]);
}

TEST_F(ProblemFiles, EveryFormOfATableGivesTheSameSamples) {
  for (const auto& [content, target, drop] : std::vector<std::tuple<std::string, std::string, std::string>>{
           {"a,y,id,b\n1.5,7,p,0\n2,8,q,3\n", "Y", "ID"},
           {"Title;;;\r\n;;;\r\na;\x8Cuvre \x80;id;b\r\n1,5;7;p;0\r\n;;;\r\n2;8;q;3\r\n", "œuvre €", "3"},
           {"\ta\tΔ\tb\n-\tkg\t\t-\n1\t1.5\t7\t0\n2\t2\t8\t3\n", "δ", "1"},
           {"```\n9 1.5 0 7\n9 2 3 8\n```\n", "4", "1"},
           {market("coordinate real general\n2 4 5\n1 2 1.5\n2 2 2\n1 3 7\n2 3 8\n2 4 3\n"), "3", "1"},
           {market("array real general\n2 4\n7\n8\n1.5\n2\n9\n9\n0\n3\n"), "1", "3"}}) {
    SCOPED_TRACE(content);
    const Dataset data = read_dataset(save(content), {.drop = {drop}}, target);
    expect_equal(data.features, Matrix{{1.5, 0}, {2, 3}});
    expect_equal(data.targets, Vector{{7, 8}});
    EXPECT_EQ(data.features.nonZeros(), 3);
  }
}

TEST_F(ProblemFiles, TheTargetIsNeverGuessed) {
  expect_refusals([&] { read_dataset(path()); },
                  {{"a,b\n1,2\n", R"(--target which column holds the targets: one of "a", "b")"},
                   {"1 2 3\n", "a position from 1 to 3"},
                   {"1\n2\n", "one column"},
                   {"", "no samples"},
                   {"ROWS\n N c\n", "this is an MPS file"}});
  expect_refusals([&] { read_dataset(path(), {}, "y"); }, {{"a,b\n1,2\n", "unknown column \"y\""},
                                                           {"y,y\n1,2\n", "write #1 or #2"},
                                                           {"a,y\n1,2\n,3\n", ":3: column \"a\" is empty"},
                                                           {"1 1:2\n", "are for tables"}});
}

TEST_F(ProblemFiles, MatrixMarketFillsInTheOtherTriangle) {
  expect_equal(read(market("coordinate pattern symmetric\n% c\n\n2 2 2\n2 1\n2 2")), Matrix{{0, 1}, {1, 1}});
  expect_equal(read(market("Coordinate Integer Skew-Symmetric\n2 2 1\n2 1 3\n")), Matrix{{0, -3}, {3, 0}});
  expect_equal(read(market("array real symmetric\n2 2\n1\n2\n3\n")), Matrix{{1, 2}, {2, 3}});
  expect_equal(read(market("array real skew-symmetric\n3 3\n1\n2\n3\n")),
               Matrix{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}});
}

TEST_F(ProblemFiles, ASparseMatrixStaysSparseWithTheZerosThatItLists) {
  const MatrixFile file =
      read_matrix(save_gzipped(market("coordinate real general\n90000 90000 2\n90000 1 0\n1 2 4\n")));
  ASSERT_TRUE(file.is_sparse);
  EXPECT_EQ(file.sparse.nonZeros(), 2);
  EXPECT_EQ(file.sparse.coeff(0, 1), 4);
}

TEST_F(ProblemFiles, ColumnsOfAnyMatrixCanBeDropped) {
  for (const std::string& content : {"4 5 6\n"s, market("array real general\n1 3\n4\n5\n6\n"),
                                     market("coordinate real general\n1 3 2\n1 1 4\n1 3 6\n")})
    expect_equal(read(content, {.drop = {"2"}}), Matrix{{4, 6}});
}

TEST_F(ProblemFiles, MatrixMarketNamesTheLineAndTheCause) {
  const std::string general = market("coordinate real general\n");
  expect_refusals([&] { read_matrix(path()); },
                  {{market("coordinate complex general\n"), ":1: the matrix is complex"},
                   {market("array pattern general\n"), ":1: found \"pattern\""},
                   {market("array real\n"), ":1: the first line"},
                   {market("array real symmetric\n2 3\n"), "square"},
                   {market("array real general\n99999999 99999999\n1\n"), "cut short"},
                   {market("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n"), ":4: line 3 has given"},
                   {market("coordinate real skew-symmetric\n2 2 1\n1 1 1\n"), ":3: a skew-symmetric"},
                   {general, "before the size"},
                   {general + "2 2\n", ":2: found \"2 2\""},
                   {general + "0 2 0\n", "empty"},
                   {general + "2 999999999999999999999 1\n", "--max-dimension"},
                   {general + "99999999 2 1\n", "99999999 rows for only 1"},
                   {general + "2 2 2\n1 1 1\n", ":3: the file is cut short: it has 1 of its 2"},
                   {general + "2 2 1\n1 1 1\n2 2 1\n", ":4: more follows"},
                   {general + "2 2 1\n0 1 1\n", ":3: found \"0\", where a row from 1 to 2"},
                   {general + "2 2 1\n1 1\n", ":3: found \"1 1\""},
                   {general + "2 2 1\n1 1 nan\n", ":3: found \"nan\""},
                   {"1 1:2\n", "this is a LIBSVM file"}});
}

TEST_F(ProblemFiles, EveryKindOfPngBecomesGreys) {
  expect_equal(read(png_file(2, 1, 8, 0, "\x33\xFF")), Matrix{{0.2, 1}});
  expect_equal(read(png_file(2, 1, 1, 0, "\x80")), Matrix{{1, 0}});
  expect_equal(read(png_file(1, 1, 16, 0, "\x01\x02")), Matrix::Constant(1, 1, 258.0 / 65535));
  expect_equal(read(png_file(2, 1, 8, 6, "\xFF\0\0\x10\0\xFF\0\xFF"s)), Matrix{{0.299, 0.587}});
  expect_equal(read(png_file(2, 1, 8, 3, "\1\0"s, png_chunk("PLTE\x33\x33\x33\0\0\xFF"s))),
               Matrix{{0.114, 0.2}});
}

TEST_F(ProblemFiles, PgmIsPlainOrRawWithUpTo16Bits) {
  for (const std::string& content :
       {"P2 # c\r\n2 1\r\n# d\r\n5\r\n1 5"s, "P5\n2 1\n50\n\n2"s, "P5 2 1 1000\n\0\xC8\x03\xE8"s})
    expect_equal(read(content), Matrix{{0.2, 1}});
}

TEST_F(ProblemFiles, AWrittenImageReadsBackRoundedAndClamped) {
  const Vector greys{{-1, 0.201, 0.399, 0.6, 0.8, 2}};
  EXPECT_EQ(encode_pgm(greys, 2, 3), "P5\n3 2\n255\n\0\x33\x66\x99\xCC\xFF"s);
  const MatrixFile file = read_matrix(save_gzipped(encode_png(greys, 2, 3)));
  EXPECT_TRUE(file.is_image);
  expect_equal(file.dense, Matrix{{0, 0.2, 0.4}, {0.6, 0.8, 1}});
  EXPECT_THROW(encode_png(greys, 2, 2), std::invalid_argument);
}

TEST_F(ProblemFiles, ABrokenOrHugeImageIsRefused) {
  const std::string whole = png_file(2, 1, 8, 0, "ab");
  std::string flipped = whole;
  flipped[44] ^= 1;
  expect_refusals([&] { read_matrix(path()); },
                  {{whole.substr(0, whole.size() - 1), "cut short"},
                   {flipped, "checksum"},
                   {png_file(2, 2, 8, 0, "ab"), "cannot be decoded"},
                   {png_file(4'000'000'000, 4'000'000'000, 8, 0, "ab"), "--max-dimension"},
                   {png_file(9000, 9000, 8, 0, "ab"), "too few"},
                   {"P5 99999 99999 255\n", "--max-dimension"},
                   {"P5 9000 9000 255\nab", "cut short"},
                   {"P2 2 1 255\n100", "cut short"},
                   {"P2 0 1 255\n", "empty"},
                   {"P2 1 1 0\n0", "white is 0"},
                   {"P2 1 1 9\n10", "line 2 has \"10\""},
                   {"P5 1 1 9\na", "pixel 1 is 97"},
                   {"P5 1 1 255\r\na", "more follows"},
                   {"P6 1 1 255\nabc", "save it as PGM"}});
}

TEST_F(ProblemFiles, EveryReaderStopsWhenToldTo) {
  const std::stop_source source;
  source.request_stop();
  const TableOptions options{.stop = source.get_token()};
  expect_refusals([&] { read_matrix(path(), options); },
                  {{"P2 1 1 1 1", "interrupted"}, {market("array real general\n"), "interrupted"}});
  expect_refusals([&] { read_mps(path(), options); }, {{"ROWS\n", "interrupted"}});
  expect_refusals([&] { read_dataset(path(), options); }, {{"1 1:1\n", "interrupted"}});
}

TEST_F(ProblemFiles, AFirstRowOfNumbersIsNeverDroppedFromAMatrixUnasked) {
  const std::string content = "0,1\n0.5,-1.5\n";
  expect_refusals([&] { read_matrix(path()); }, {{content, "--header no"}});
  expect_equal(read(content, {.header = false}), Matrix{{0, 1}, {0.5, -1.5}});
  expect_equal(read(content, {.header = true}), Matrix{{0.5, -1.5}});
  expect_equal(read(",0,1\n0,0.5,-1.5\n"), Matrix{{0.5, -1.5}});
  EXPECT_EQ(read_dataset(save(content), {}, "#2").targets.size(), 1);
}

TEST_F(ProblemFiles, EmptyFieldsAreGapsWhereAMatrixMayHaveThem) {
  const auto filled = [&](const std::string& content) {
    Matrix matrix = read(content, {.allow_non_finite = true});
    for (double& entry : matrix.reshaped()) entry = std::isnan(entry) ? -1 : entry;
    return matrix;
  };
  const Matrix expected{{-1, -1, -1}, {1, 2, -1}, {-1, -1, -1}, {3, 4, -1}, {-1, 6, 9}};
  for (const char* content : {",,\n1,2,\n,,\n3,4,\n\n,6,9\n", "a;b;c\n;;\n1;2;NaN\n;;\n3;4;\n;6;9\n \n",
                              "\t\t\n1\t2\t\n\t\t\n3\t4\t\n\t6\t9"})
    expect_equal(filled(content), expected);
  expect_refusals([&] { read_matrix(path(), {.allow_non_finite = true}); }, {{"1,2,3\n4,5\n", "cut short"}});
  expect_refusals([&] { read_matrix(path()); }, {{"1,,3\n4,5,6\n", "is empty"}});
}

TEST_F(ProblemFiles, AnImageIsDenoisedUnlessAClassIsNamed) {
  EXPECT_THAT(load_problem(save("P2 2 2 9 1 2 3 4\n"))->name(), testing::StartsWith("total-variation"));
}

TEST_F(ProblemFiles, TheUserIsToldOfASlightlyIndefiniteObjective) {
  const auto notes_for = [&](const std::string& coupling) {
    std::string notes;
    load_problem(save("NAME q\nROWS\n N obj\nCOLUMNS\n x obj 1\n y obj 1\nQUADOBJ\n x x 1\n x y " + coupling +
                      "\n y y 4\nENDATA\n"),
                 {.reading = {.note = [&](const std::string& note) { notes += note; }}});
    return notes;
  };
  EXPECT_THAT(notes_for("2.0001"), testing::HasSubstr("only stationary"));
  EXPECT_EQ(notes_for("2"), "");
}

}  // namespace
}  // namespace firmly::detail
