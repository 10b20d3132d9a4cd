using HypDsl;

namespace ConstrainedMean;

/// <summary>It states no dimension or κ, so it fits whatever space the points lie in. Its projection is generated.</summary>
[HyperbolicSet]
[Ball(1.0)]
internal sealed partial class UnitBall;
