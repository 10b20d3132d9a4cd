using HypDsl;

[HyperbolicSet]
internal partial class RightOfTheLine
{
    [Constraint]
    private bool Right(HPoint p) => p[0] >= 0.5;
}
