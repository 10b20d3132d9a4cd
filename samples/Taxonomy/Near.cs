using HypDsl;
using static HypDsl.Hyp;

namespace Taxonomy;

/// <summary>The generator recognises this as a ball, and writes its projection.</summary>
[HyperbolicSet]
internal sealed partial class Near(HPoint center, double radius)
{
    [Constraint]
    private bool Close(HPoint p) => Distance(p, center) <= radius;
}
