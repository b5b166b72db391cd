#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/saved_file_test.hpp>

namespace firmly::detail {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr double no_end = std::numeric_limits<double>::infinity();

std::vector<double> listed(const Matrix& matrix) { return {matrix.data(), matrix.data() + matrix.size()}; }

/// Lines 1 to 7 of a program in x and y with one row, and then these sections.
std::string small_mps(const std::string& sections) {
  return "NAME\nROWS\n N cost\n E r\nCOLUMNS\n x cost 1 r 2\n y r 3\n" + sections + "ENDATA\n";
}

class Mps : public SavedFileTest {
 protected:
  QuadraticProgram read(const std::string& content, bool relax = false) {
    return read_mps(save(content), {.note = [&](const std::string& note) { notes.push_back(note); }}, relax);
  }

  std::vector<std::string> notes;
};

TEST_F(Mps, ReadsOneProgramHoweverItIsLaidOut) {
  for (const char* content :
       {"NAME          TWO WORDS\nROWS\n  L ROW 1\n N  COST\nCOLUMNS\n"
        "    X 1       COST               -.5   ROW 1               2.           00000010\n"
        "    X 2       ROW 1            3.0D0   $ a remark\n"
        "RHS\n              ROW 1               4.\nRANGES\nBOUNDS\n UP BND 1     X 2                 "
        "5.\nENDATA",
        "\xEF\xBB\xBF* title\r\nrows\r\nn 0\r\nl 1\r\ncolumns\r\nthe_first_column\t0\t-0.5\r\ny 1 +3\r\n"
        "the_first_column 1 2\r\n\r\nrhs\r\n1 4\r\nbounds\r\nup y 5\r\nendata\r\n\x1A",
        " NAME a\n ROWS\n N c\n L RHS\n COLUMNS\n NAME c -5e-1 RHS 2\n y RHS 3\n RHS\nRHS RHS 4\n BOUNDS\n "
        "UP y y 5\n ENDATA\n"}) {
    SCOPED_TRACE(content);
    EXPECT_EQ(file_format(save_gzipped(content)), FileFormat::mps);
    const QuadraticProgram program = read_mps(path());
    EXPECT_THAT(listed(program.cost), ElementsAre(-0.5, 0));
    EXPECT_THAT(listed(program.matrix), ElementsAre(2, 3));
    EXPECT_THAT(listed(program.row_lower), ElementsAre(-no_end));
    EXPECT_THAT(listed(program.row_upper), ElementsAre(4));
    EXPECT_THAT(listed(program.lower), ElementsAre(0, 0));
    EXPECT_THAT(listed(program.upper), ElementsAre(no_end, 5));
    EXPECT_THAT(listed(program.hessian), ElementsAre(0, 0, 0, 0));
  }
}

TEST_F(Mps, ARangeExtendsARowByItsTypeAndOnEqualitiesByItsSign) {
  const QuadraticProgram program = read(
      "ROWS\n E a\n E b\n L c\n G d\n E e\n G f\n L g\nCOLUMNS\n x a 1\nRHS\n a 5 b 5\n c 5 d 5\n e 5 g "
      "1e30\n"
      "RANGES\n a 2 b -2\n c -2 d -2\n f 1e20\nENDATA\n");
  EXPECT_THAT(listed(program.row_lower), ElementsAre(5, 3, 3, 5, 5, 0, -no_end));
  EXPECT_THAT(listed(program.row_upper), ElementsAre(7, 5, 5, 7, 5, no_end, no_end));
}

TEST_F(Mps, EachTypeOfBoundSetsItsOwnSides) {
  for (const auto& [lines, lower, upper] :
       std::vector<std::tuple<std::string, double, double>>{{"UP b x -1", -no_end, -1},
                                                            {"UP b x 0", 0, 0},
                                                            {"UP b x -1\nLO b x -3", -3, -1},
                                                            {"LO b x 0\nUP b x -1", 0, -1},
                                                            {"FX b x 2", 2, 2},
                                                            {"FR x", -no_end, no_end},
                                                            {"FR x 0", -no_end, no_end},
                                                            {"UP b x 4\nMI b x", -no_end, 4},
                                                            {"UP b x 4\nPL b x 0", 0, no_end},
                                                            {"LO b x -1e30\nUP b x Inf", -no_end, no_end},
                                                            {"BV b x", 0, 1},
                                                            {"LI b x 2\nUI b x 9", 2, 9}}) {
    const QuadraticProgram program = read(small_mps("BOUNDS\n" + lines + "\n"), true);
    EXPECT_EQ(program.lower[0], lower) << lines;
    EXPECT_EQ(program.upper[0], upper) << lines;
  }
}

TEST_F(Mps, MarkedIntegersAreBinaryUnlessBounded) {
  const std::string content =
      "ROWS\n N c\nCOLUMNS\n M1 'MARKER' 'INTORG'\n x c 1\n y c 1\n M2 'MARKER' 'INTEND'\n z c 1\nBOUNDS\n "
      "LO b y 2\nENDATA\n";
  EXPECT_THAT(listed(read(content, true).upper), ElementsAre(1, no_end, no_end));
  expect_refusals([&] { read_mps(path()); }, {{content, ":5: the column \"x\" is an integer; --relax"}});
}

TEST_F(Mps, TakesTheFirstObjectiveAndTheFirstSetsAndSaysSo) {
  const std::string rest =
      "ROWS\n N c\n N d\n G r\nCOLUMNS\n x c 1 d 2\n x r 3\nRHS\n one r 4 d 6\n two r 5\nBOUNDS\n UP one x "
      "7\n UP two x 8\nENDATA\n";
  const QuadraticProgram program = read(rest);
  EXPECT_THAT(program.row_names, ElementsAre("r"));
  EXPECT_THAT((std::vector{program.cost[0], program.constant, program.row_lower[0], program.upper[0]}),
              ElementsAre(1, 0, 4, 7));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("type N"), HasSubstr("first set, \"one\"")));
  EXPECT_EQ(read("OBJNAME\n d\n" + rest).cost[0], 2);
}

TEST_F(Mps, EveryQuadraticSectionGivesBothTriangles) {
  for (const char* section :
       {"QUADOBJ\n x x 4\n x y 1\n", "QSECTION cost\n y x 1\n x x 4\n", "QMATRIX\n x x 4 y 1\n y x 1\n",
        "QMATRIX\n x x 4\n x y 1.5\n y x .5\n", "ENDATA\nNAME q\nQUADOBJ\n x x 4 y 1\n"})
    EXPECT_THAT(listed(read(small_mps(section)).hessian), ElementsAre(4, 1, 1, 0)) << section;
}

TEST_F(Mps, AMaximumNegatesTheWholeObjective) {
  const std::string content = small_mps("RHS\n cost 7\nQUADOBJ\n x x -4\n");
  EXPECT_EQ(read(content).constant, -7);
  for (const char* sense : {"OBJSENSE\n MAX\n", "OBJSENSE MAXIMIZE\n", "OBJSENSE\nmax\n"}) {
    const QuadraticProgram program = read(sense + content);
    EXPECT_TRUE(program.maximises);
    EXPECT_THAT((std::vector{program.constant, program.cost[0], program.hessian.coeff(0, 0)}),
                ElementsAre(7, -1, 4));
  }
}

TEST_F(Mps, NamesTheLineAndTheCause) {
  expect_refusals([&] { read_mps(path()); },
                  {{"", "is empty"},
                   {"a,b\n1,2\n", ":1: found \"a,b\", but an MPS file starts with"},
                   {"1 1:2\n", "this is a LIBSVM file"},
                   {"ROWS\n N c\nCOLUMNS\n x c 1\n", ":4: the file is cut short"},
                   {"ROWS\n N c\nCOLUMNS\n x c", ":4: the file is cut short"},
                   {"ROWS\n N c\nENDATA\n", "no columns"},
                   {"ROWS\n X c\n", ":2: found \"X\", where the type"},
                   {"ROWS\n N c\n L c\n", ":3: the row \"c\" is declared twice"},
                   {"OBJSENSE\n UP\n", ":2: found \"UP\", where MIN or MAX"},
                   {"OBJNAME r\n" + small_mps(""), "no row of type N"},
                   {small_mps("") + small_mps(""), ":10: a second ROWS"},
                   {small_mps(" z s 1\n"), ":8: the row \"s\" is not in ROWS"},
                   {small_mps(" z r 1,5\n"), ":8: the value \"1,5\" is not a number"},
                   {small_mps(" z r nan\n"), ":8: the value \"nan\""},
                   {small_mps(" z r 1e999\n"), ":8: the coefficient \"1e999\" is not finite"},
                   {small_mps(" z r\n"), ":8: found \"z r\", but a line of COLUMNS"},
                   {small_mps(" x r 1\n"), ":8: line 6 has given column \"x\""},
                   {small_mps(" m 'MARKER' 'SOSORG'\n"), ":8: the marker"},
                   {small_mps("RHS\n r 1 r 2\n"), ":9: the row \"r\" has another value"},
                   {small_mps("RHS\n r 1e30\n"), ":9: \"r\" is held at infinity"},
                   {small_mps("RHS\n cost inf\n"), ":9: the constant"},
                   {small_mps("BOUNDS\n UP b z 1\n"), ":9: the column \"z\" is not in COLUMNS"},
                   {small_mps("BOUNDS\n XX b x 1\n"), ":9: found \"XX\""},
                   {small_mps("BOUNDS\n BV b x\n"), ":9: the column \"x\" is an integer"},
                   {small_mps("BOUNDS\n SC b x 1\n"), "semi-continuous"},
                   {small_mps("QUADOBJ\n x y 1\n y x 1\n"), ":10: line 9 has given the product"},
                   {small_mps("QMATRIX\n x y 1\n"), ":9: QMATRIX lists both triangles"},
                   {small_mps("QUADOBJ\n x x 1\nQMATRIX\n y y 1\n"), ":11: the quadratic part is given both"},
                   {small_mps("QSECTION r\n"), ":8: \"r\" is not the objective"},
                   {small_mps("QCMATRIX r\n"), ":8: QCMATRIX gives a quadratic constraint"}});
  expect_refusals([&] { read_mps(path(), {.limits = {.dimension = 1}}); },
                  {{small_mps(""), "--max-dimension"}});
}

TEST(PublishedFiles, HaveTheirListedSizes) {
  const std::filesystem::path folder = FIRMLY_SOURCE_DIR "/../shared/data";
  std::ifstream list(folder / "reference.csv");
  std::string line;
  if (!std::getline(list, line)) GTEST_SKIP() << "no published files in " << folder;
  int count = 0;
  for (std::vector<std::string_view> fields, flags; std::getline(list, line); ++count) {
    split_fields(line, ',', fields);
    split_words(fields[1], flags);
    TableOptions options;
    std::string target;
    for (std::size_t i = 0; i + 1 < flags.size(); ++i) {
      if (flags[i] == "--target") target = flags[i + 1];
      if (flags[i] == "--drop") options.drop.emplace_back(flags[i + 1]);
    }
    const std::filesystem::path file = folder / fields[0];
    const SparseMatrix matrix = file_format(file) == FileFormat::mps
                                    ? read_mps(file).matrix
                                    : read_dataset(file, options, target).features;
    EXPECT_EQ(matrix.rows(), parse_count(fields[2])) << file;
    EXPECT_EQ(matrix.cols(), parse_count(fields[3])) << file;
  }
  EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace firmly::detail
