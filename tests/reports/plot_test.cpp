#include "reports/pages/study_report.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/plots/guide_labels.hpp"
#include "reports/plots/legend.hpp"
#include "reports/plots/scale.hpp"
#include "tests/reports/model_outcome.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

TEST(Plots, DrawTheExpectedSlope) {
  const Plot plot = study_report(model_outcome()).plots().at(0);
  const auto& guide = plot.curves.back();
  EXPECT_EQ(guide.label, "order 2");
  EXPECT_NEAR(std::log(guide.points[0].second / guide.points[1].second) /
                  std::log(guide.points[0].first / guide.points[1].first),
              2, 1e-12);
}

TEST(Plots, ShowUsersTextAsTextAndRunNoneOfIt) {
  const Scratch folder;
  const std::string label = "a_b `touch x` '; system('touch y') #\nsystem 'touch z' <&> @m";
  Plot plot{"p", label, {label}, {label}};
  plot.add({label, Plot::Curve::Style::line, 0, {{0, 1}, {1, 2}}});
  EXPECT_EQ(draw_plots({plot}, folder.path()).warning, "");
  EXPECT_THAT(content_of(folder / "p.svg"), AllOf(HasSubstr("a_b `touch x`"), HasSubstr("&lt;&amp;")));
  for (const auto* name : {"x", "y", "z"}) EXPECT_FALSE(std::filesystem::exists(folder / name));
}

TEST(Plots, TakeAnyNameAsATick) {
  const Scratch folder;
  Plot plot{"p", "", {"form", false, {{"50%s &#xZ", -1}, {"a_b ]]>", 0}, {std::string(90, 'w'), 1}}}};
  plot.add({"", Plot::Curve::Style::marked_line, 0, {{-1, -2}, {1, -1}}});
  EXPECT_EQ(draw_plots({plot}, folder.path()).warning, "");
  EXPECT_THAT(content_of(folder / "p.svg"), AllOf(HasSubstr("50%s &#x26;#xZ"), HasSubstr("a_b ]]&#x3E;")));
}

TEST(Legend, DropsWhatAllCurvesShare) {
  const Legend levels = legend_of({{"cnle", "h = 1/8"}, {"cnle", "h = 1/16"}}, false);
  EXPECT_EQ(levels.shared, Strings{"cnle"});
  EXPECT_EQ(levels.entries, (Strings{"h = 1/8", "h = 1/16"}));
  const Legend sweep =
      legend_of({{"bdf:order=1,grad-div=1", "gmres"}, {"bdf:order=2,grad-div=1", "gmres"}}, false);
  EXPECT_EQ(sweep.shared, (Strings{"gmres", "bdf:grad-div=1"}));
  EXPECT_EQ(sweep.entries, (Strings{"order=1", "order=2"}));
  const auto entries = [](const std::string& one, const std::string& other, bool foreign) {
    return legend_of({Strings{one}, Strings{other}}, foreign).entries;
  };
  EXPECT_EQ(entries("cnle:forcing=average", "cnfe:forcing=average", false), (Strings{"cnle", "cnfe"}));
  EXPECT_EQ(entries("cnfe", "cnfe:convection=emac", false), (Strings{"cnfe", "cnfe:convection=emac"}));
  EXPECT_EQ(entries("python3 heat.py --euler", "python3 heat.py --cn", true), (Strings{"--euler", "--cn"}));
  EXPECT_EQ(entries("P1, upwind", "P2, upwind", true), (Strings{"P1, upwind", "P2, upwind"}));
}

TEST(CurveStyles, NestTheMarksOfCurvesThatCoincideAndDifferWithoutColour) {
  const std::vector<Plot::Curve> curves{{.colour = 0}, {.colour = 1}, {.colour = 2}, {.colour = 3}};
  const Trace low{{0, 0}, {50, 50}};
  const auto styles = curve_styles(curves, {low, low, {{0, 30}, {50, 80}}, low});
  EXPECT_GT(styles[1].mark_size, styles[0].mark_size + 2);
  EXPECT_GT(styles[3].mark_size, styles[1].mark_size + 2);
  EXPECT_EQ(styles[2].mark_size, styles[0].mark_size);
  EXPECT_EQ((std::set{styles[0].line, styles[1].line, styles[2].line, styles[3].line}).size(), 4);
}

TEST(GuideLabel, RunsAlongItsGuideOnTheSideThatIsFree) {
  const Trace guide{{100, 100}, {0, 0}};
  std::vector<Trace> obstacles{guide, {{8, 0}, {100, 92}}};
  const auto [centre, degrees] = place_guide_label(guide, 30, {0, 0}, {100, 100}, obstacles);
  EXPECT_NEAR(degrees, 45, 1e-9);
  EXPECT_THAT(centre.y - centre.x, AllOf(testing::Gt(5), testing::Lt(15)));
}

TEST(Scale, HasTwoTicksOrMoreOnAnyRange) {
  for (const bool logarithmic : {false, true}) {
    for (const double low : {1e-90, 3e-7, 0.21, 1.0, 7e40}) {
      for (const double ratio : {1.0, 1 + 1e-5, 1.4, 4.0, 90.0, 170.0, 1e50}) {
        const Scale scale = scale_for({"", logarithmic}, {low, low * ratio}, true);
        EXPECT_THAT(scale.ticks.size(), AllOf(testing::Ge(2), testing::Le(8)))
            << low << " " << ratio << " " << logarithmic;
      }
    }
  }
}

}  // namespace
}  // namespace nsverify::test
