#include <cmath>

#include "problems/meshes/mesh_file.hpp"
#include "problems/problem_file.hpp"
#include "problems/validation.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/meshes.hpp"

namespace nsverify::test {
namespace {

std::string complaint_about(const std::string& lines, const std::string& mesh = square_mesh) {
  const Scratch folder;
  folder.write("m.msh", mesh);
  const std::string file =
      folder.write("p.toml", "domain.mesh = 'm.msh'\ninitial.velocity = [0, 0]\n" + lines);
  return refusal([&] { validate(load_problem(file), 1, 1); });
}

const std::string all_walls =
    "boundary.bottom.type = 'no-slip'\nboundary.2.type = 'no-slip'\nboundary.3.type = 'slip'\n";

TEST(MeshFile, GivesOrientedCellsTheNodesInUseAndTheGroupsOnTheBoundary) {
  const auto [mesh, groups] = parse_mesh(square_mesh);
  EXPECT_EQ(mesh.vertices.size(), 5);
  double area = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) area += mesh.volume_of(mesh.cell(cell));
  EXPECT_DOUBLE_EQ(area, 1);
  ASSERT_EQ(groups.size(), 4);
  EXPECT_EQ(groups[2].faces.size(), 2);
  EXPECT_TRUE(groups[3].faces.empty());
}

TEST(MeshFile, InTextMayHaveAnyLineEnds) {
  const Strings ends{"\n", "\r\n", "\r"};
  std::string mixed;
  std::size_t line = 0;
  for (const char c : square_mesh) mixed += c == '\n' ? ends[line++ % 3] : std::string(1, c);
  EXPECT_EQ(parse_mesh(mixed).mesh.cell_count(), 4);
}

TEST(MeshFile, MayStartWithComments) {
  for (const std::string comments :
       {"$Comments\nmade by x\n$EndComments\n",
        "\xEF\xBB\xBF$Comments\r\n$EndComments\r\n$Comments\n$Nodes\n$EndComments\n"})
    EXPECT_EQ(parse_mesh(comments + square_mesh).mesh.cell_count(), 4);
  EXPECT_THAT(refusal([] { parse_mesh("$Comments\n" + square_mesh); }), HasSubstr("not a Gmsh mesh"));
  EXPECT_THAT(refusal([] { parse_mesh("$Comments\n$EndComments\nPoint(1) = {0, 0, 0};"); }),
              HasSubstr("not a Gmsh mesh"));
}

TEST(MeshFile, NeverRunsAsAScript) {
  const Scratch folder;
  const std::string script = fmt::format("Printf(\"ran\") > \"{}\";\n", (folder / "ran").string());
  EXPECT_THAT(refusal([&] { parse_mesh(script); }), HasSubstr("not a Gmsh mesh"));
  folder.write("m.msh", square_mesh + script);
  folder.write("m.msh.opt", script);
  refusal([&] {
    load_problem(folder.write("p.toml", "domain.mesh = 'm.msh'\ninitial.velocity = [0, 0]\n" + all_walls));
  });
  EXPECT_FALSE(std::filesystem::exists(folder / "ran"));
}

TEST(MeshFile, ThatCannotBeUsedIsRefusedWithTheReason) {
  const auto changed = [](const std::string& from, const std::string& to) {
    return std::string(square_mesh).replace(square_mesh.find(from), from.size(), to);
  };
  EXPECT_THAT(complaint_about(all_walls, square_mesh.substr(0, 170)), HasSubstr("m.msh"));
  EXPECT_THAT(complaint_about(all_walls, changed("6 2 2 9 1 1 2 5", "6 3 2 9 1 1 2 3 4")),
              HasSubstr("mixes the kinds"));
  EXPECT_THAT(complaint_about(all_walls, changed("0.4 0.55 0", "0.4 0.55 1")), HasSubstr("no plane"));
  EXPECT_THAT(complaint_about(all_walls, changed("0.4 0.55 0", "0.4 0 0")), HasSubstr("flat"));
}

TEST(MeshBoundaries, AreNamedOrNumberedAndAllNeedACondition) {
  EXPECT_EQ(complaint_about(all_walls), "(accepted)");
  EXPECT_THAT(complaint_about("boundary.bottom.type = 'no-slip'"), HasSubstr("'right' has no condition"));
  EXPECT_THAT(complaint_about("boundary.botom.type = 'no-slip'"), HasSubstr("Did you mean 'bottom'"));
  EXPECT_THAT(complaint_about(all_walls + "boundary.cut.type = 'no-slip'"), HasSubstr("inside the domain"));
  EXPECT_THAT(complaint_about(all_walls + "boundary.right.type = 'outflow'"), HasSubstr("overlaps"));
  EXPECT_THAT(complaint_about(all_walls + "boundary.3.centre = [0, 0]\nboundary.3.radius = 1"),
              HasSubstr("from the centre"));
  EXPECT_THAT(complaint_about("boundary.1 = { type = 'velocity', velocity = [0, 1] }\nboundary.2.type = "
                              "'slip'\nboundary.3.type = 'slip'"),
              HasSubstr("net inflow of 1"));
}

TEST(Functionals, NeedTheirBoundaryAndPointsInTheDomain) {
  EXPECT_THAT(complaint_about(all_walls + "functionals.drag.boundary = 'botom'"),
              HasSubstr("Did you mean 'bottom'"));
  EXPECT_THAT(complaint_about(all_walls + "functionals.pressure_drop = { from = [0, 0], to = [2, 0] }"),
              HasSubstr("outside the domain"));
  EXPECT_THAT(complaint_about(all_walls + "functionals.strouhal = {}"), HasSubstr("declare 'lift'"));
}

TEST(Refinement, KeepsTheCylindersVerticesOnItsCircle) {
  const Problem problem = load_problem("cylinder");
  const CellMesh mesh = problem.mesh->refined().refined();
  int on_it = 0;
  for (const auto& [face, side] : mesh.sides) {
    if (side != problem.functionals.at("drag").side) continue;
    EXPECT_NEAR(distance(mesh.vertices[face[1]], {0.2, 0.2, 0}), 0.05, 1e-12);
    ++on_it;
  }
  EXPECT_GT(on_it, 100);
}

TEST(Refinement, KeepsTheVolumeAndShapeOfTetrahedra) {
  CellMesh mesh = parse_mesh(tetrahedron_mesh).mesh.refined();
  const double shape = mesh.longest_edge() / mesh.shortest_edge();
  mesh = mesh.refined().refined().refined();
  EXPECT_LE(mesh.longest_edge() / mesh.shortest_edge(), 1.01 * shape);
  EXPECT_EQ(mesh.sides.size(), 4 * 256);
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    EXPECT_NEAR(mesh.volume_of(mesh.cell(cell)), 1.0 / 6 / 4096, 1e-15);
}

}  // namespace
}  // namespace nsverify::test
