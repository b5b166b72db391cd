#include <firmly/properties/subjects/protocol.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace firmly::detail {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Vector answer_in(std::string_view line, Index size) {
  Vector out(size);
  if (!read_answer(line, Oracle::prox, out)) throw std::logic_error("stray");
  return out;
}

TEST(Protocol, RequestsRoundTripAndNeverHoldWholeNumbers) {
  EXPECT_EQ(oracle_request(Oracle::prox, Vector{{3, 0.1, 1e300}}, 2),
            "{\"call\":\"prox\",\"x\":[3.0,0.1,1e+300],\"step\":2.0}\n");
  EXPECT_EQ(oracle_request(Oracle::value, Vector{{-1}}, 2), "{\"call\":\"value\",\"x\":[-1.0]}\n");
}

TEST(Protocol, RepliesAreReadAsLanguagesWriteThem) {
  for (const char* text : {"Infinity", "Inf", "inf", "\"inf\"", "\"Infinity\"", "+Inf", "1e999", "[Inf]"}) {
    EXPECT_EQ(answer_in(std::string("{\"result\":") + text + "}", 1)[0], INFINITY) << text;
  }
  for (const char* text : {"NaN", "null", "\"nan\"", "-nan", "NA", "[null]"}) {
    EXPECT_TRUE(std::isnan(answer_in(std::string("{\"result\":") + text + "}", 1)[0])) << text;
  }
  for (const char* line :
       {R"({"result":[1,0.5]})", "{\"result\": [[1], [0.5]]}\r", R"({"result":[1., .5],"error":null})",
        R"(working {1}...{"result":[1,5E-1]})", "\xEF\xBB\xBF{\"result\":[1,0.5]}"}) {
    EXPECT_EQ(answer_in(line, 2), (Vector{{1, 0.5}})) << line;
  }
}

TEST(Protocol, StrayPrintIsPassedOver) {
  Vector out(1);
  for (const char* line :
       {"", "iteration 3", R"({"iteration":3,"error":1e-9})", "[1, 2]", "42", "{'result': 3}",
        R"({"level":"info"})", R"(the "result" is near)", R"({"log":{"result":1}})"}) {
    EXPECT_FALSE(read_answer(line, Oracle::value, out)) << line;
  }
}

TEST(Protocol, AnUnusableReplyNamesItsCause) {
  const auto refused = [](std::string_view line, const char* cause) {
    EXPECT_THAT([&] { answer_in(line, 2); }, ThrowsMessage<std::invalid_argument>(HasSubstr(cause))) << line;
  };
  refused(R"({"error":"singular"})", "singular");
  refused(R"({"result":[1,2,3]})", "3 entries, not 2");
  refused(R"({"result":[1,"two"]})", "\"two\" is not a number");
  refused(R"({"result":[1 2]})", "not JSON");
  refused("{\"result\":" + std::string(100000, '['), "64");
}

TEST(Protocol, ADescriptionSetsEveryField) {
  const Description read =
      read_description(R"({"protocol":1,"kind":"operator","name":"a","dimension":3.0,"oracles":"apply",
      "claims":{"monotone":false,"lipschitz":2,"cocoercive":null},"accuracy":1e-5,"max_abs":10,"steps":[0.5,2]})")
          .value();
  EXPECT_EQ(read.kind, Kind::operator_);
  EXPECT_EQ(read.dimension, 3);
  EXPECT_TRUE(read.oracles.contains(Oracle::apply));
  EXPECT_FALSE(read.claims.monotone || read.claims.cocoercive);
  EXPECT_EQ(read.claims.lipschitz, 2);
  EXPECT_THAT((std::array{read.accuracy.relative, read.accuracy.max_abs, read.accuracy.min_step,
                          read.accuracy.max_step}),
              ::testing::ElementsAre(1e-5, 10, 0.5, 2));
}

TEST(Protocol, ABadDescriptionNamesTheField) {
  const auto refused = [](const std::string& fields, const char* cause) {
    EXPECT_THAT(
        [&] { read_description(R"({"protocol":1,"kind":"function","oracles":["prox"],)" + fields + "}"); },
        ThrowsMessage<std::invalid_argument>(HasSubstr(cause)))
        << fields;
  };
  refused(R"("kind":"fuction")", "did you mean function");
  refused(R"("oracles":["proxx"])", "did you mean prox");
  refused(R"("oracles":[])", "nothing can be checked");
  refused(R"("claims":{"strongly-convex":1})", "did you mean strongly_convex");
  refused(R"("claims":{"smooth":true})", "takes its constant");
  refused(R"("dimension":0)", "dimension must be");
  refused(R"("dimension":1e11)", "limit");
  refused(R"("accuracy":-1)", "accuracy must be");
  refused(R"("steps":[2,1])", "steps must be");
  refused(R"("protocol":2)", "protocol 1");
}

}  // namespace
}  // namespace firmly::detail
