// Holds one concept out of an embedding of WordNet's mammals, and places it again from the tree alone.
//     dotnet run --project samples/Taxonomy [-- lion.n.01]
using HypDsl;
using Taxonomy;
using static HypDsl.Hyp;

string data = Path.Combine(AppContext.BaseDirectory, "data");
var embedding = PointCloud.Load(Path.Combine(data, "mammals.csv"), Model.Poincare);
var tree = Tree.Load(Path.Combine(data, "mammals-parents.csv"));

string concept = args.FirstOrDefault() ?? "tiger.n.02";
if (tree.ParentOf(concept) is not { } parent)
{
    Console.Error.WriteLine($"'{concept}' is not a concept with a parent. Choose a name from data/mammals-parents.csv.");
    return 1;
}

// What the tree says: how many steps away each known concept is, and so roughly how far. Close relatives count most.
var known = embedding.Subset(embedding.Names!.Where(name => name != concept));
var typicalDistance = Calibration.MeanDistanceBySteps(known, tree);
int[] steps = [.. known.Names!.Select(name => tree.Steps(concept, name))];
var misfit = new Misfit(
    known,
    targets: [.. steps.Select(count => typicalDistance[Math.Min(count, typicalDistance.Length - 1)])],
    weights: [.. steps.Select(count => 1.0 / (count * count))],
    threshold: 1);

// Where it may go: into its parent's entailment cone, and no farther from its siblings' mean than any of the family is.
var family = known.Subset(tree.ChildrenOf(parent).Where(name => name != concept).Append(parent));
var siblings = family.Count > 1 ? family.Subset(Enumerable.Range(0, family.Count - 1)) : family;
var center = Solver.Minimize(Objectives.CenterOfMass(siblings), known[parent]).Point;
double radius = Math.Max(1, family.Max(member => Distance(center, member)));
var region = Sets.Intersect(Sets.EntailmentCone(known[parent], halfAngle: Math.PI / 3), new Near(center, radius));

// The misfit is not convex, so each member of the family is tried as a start.
var result = family.Select(start => Solver.Minimize(misfit, region, start)).MinBy(attempt => attempt.Value)!;

Console.WriteLine($"Placing {concept} under {parent}, within {radius:F2} of its siblings' mean.");
Console.WriteLine(result);
Console.WriteLine();
Console.WriteLine($"{"Nearest neighbours",-32}{"distance",8}{"steps",7}");
foreach (var neighbor in known.Nearest(result.Point, 8))
    Console.WriteLine($"{neighbor.Name,-32}{neighbor.Distance,8:F2}{steps[neighbor.Index],7}");
return result.Converged ? 0 : 1;
