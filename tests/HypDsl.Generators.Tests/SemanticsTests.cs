namespace HypDsl.Generators.Tests;

/// <summary>Inlining, substituting and vectorising keep what C# does: which member is meant, and what runs when.</summary>
public class SemanticsTests
{
    private const string Helpers = """
        enum Norm { L1, L2 }
        struct Decay { public int Calls; public double Next(double x) { Calls++; return x / Calls; } }
        interface ISource { double Draw(); }
        class Ramp : ISource { double _last; public double Draw() => _last += 0.1; }
        public class Root
        {
            public double Open = 2;
            protected double Kept = 3;
            public double Scale(double x) => 2;
            public double Loss(double d) => d * Open * this.Open * Kept * Scale(1) * Rank(this);
            public double Shaped(double d) => Shape(d);
            public static double Rank(Root root) => 1;
            public static double Rank(Middle middle) => 7;
            protected virtual double Shape(double d) => d * d;
        }
        public class Middle : Root
        {
            public new double Open = 5;
            protected new double Kept = 6;
            public double Scale(int x) => 5;
            public double Outer(double d) => Open * Loss(d);
        }
        [Objective] public partial class Heir : Middle { public double Value(HPoint p) => Loss(p.Time) + Outer(p[0]); }
        [Objective] public sealed partial class Last : Middle { public double Value(HPoint p) => Shape(p.Time); }
        [Objective] public sealed partial class Overrider : Middle
        {
            public double Value(HPoint p) => Shaped(p.Time);
            protected override double Shape(double x) => x * base.Shape(x);
        }
        """;

    private const string Flipped =
        "{ double[] v = { 1, 2 }; var z = Flip(v); return v[0] * Distance(p, a) + z; } § static double Flip(double[] v) { v[0] = -5; return 0; }";

    private const string PurelyWeighted =
        "Weight(n) * Distance(p, a) § static double Weight(int m) { var all = new List<double>(); for (int i = 0; i < m; i++) all.Add(i); return all.Sum(); }";

    private const string Checked =
        "{ ArgumentNullException.ThrowIfNull(p); if (p is null) throw new ArgumentNullException(nameof(p)); var d = Distance(p, a); System.Diagnostics.Debug.Assert(d >= 0, $\"{d}\"); return d * d; }";

    private static readonly string[] s_bodies =
    [
        // Defaults and arguments.
        "H(p.Time) § static double H(double d, double? c = 2, int? m = -3, Norm? norm = Norm.L2, float? f = 0.1f, decimal? z = 1.5m, double? none = null, DateTime at = default) => (norm == Norm.L2 ? d * d : d) * (c ?? 7) * (m ?? 7) * (f ?? 7) * (double)(z ?? 7) * (none ?? 7) * at.Year;",
        "{ int i = 1; return Math.Atan2(x: i++ * p.Time, y: i++ * p[0]); }",
        "{ var x = p[0]; return Math.Pow(y: x += 1, x: 2 + x * x); }",
        "{ var (u, v) = (k, p[0]); var t = (k, n); return u * v * t.k; }",
        "{ HPoint best = b; double least = 9; var d = Distance(p, a); if (d < least) (best, least) = (a, d); return least * Inner(p, best); }",

        // Calls that change something.
        "{ var seen = new HashSet<int>(); double s = 0; for (int i = 0; i < cloud.Count; i++) if (seen.Add(i % 3)) s += w[i] * Distance(p, cloud[i]); return s; }",
        "{ _seen.Clear(); return Enumerable.Range(0, cloud.Count).Where(i => _seen.Add(i % 3)).Sum(i => w[i] * Distance(p, cloud[i])); } § readonly HashSet<int> _seen = [];",
        "{ var random = new Random(3); double s = 0; for (int i = 0; i < cloud.Count; i++) if (random.NextDouble() < 0.5) s += w[i] * Distance(p, cloud[i]); return s; }",
        "{ var queue = new Queue<double>(w); double s = 0; foreach (var q in cloud) { var u = queue.Dequeue(); s += u * Distance(p, q) + (1 - u); } return s; }",
        "{ var stack = new Stack<double>(w); return cloud.Sum(q => Distance(p, q) < 1 ? stack.Pop() * Distance(p, q) : 0); }",
        "{ double c = 1; Func<double> next = () => c *= 0.5; return cloud.Sum(q => next() * Distance(p, q) + c); }",
        "{ ISource ramp = new Ramp(); return cloud.Sum(q => { var u = ramp.Draw(); return u * Distance(p, q) + u * u; }); }",
        "{ _count = 0; return cloud.Sum(q => Next * Distance(p, q)); } § int _count; double Next => Bump(); int Bump() => ++_count;",
        "{ ISource ramp = new Ramp(); return cloud.Sum(q => { var u = Draw(ramp); return u * Distance(p, q) + u * u; }); } § static double Draw(ISource s) => s.Draw();",
        "{ var random = new Random(3); var noise = w.Select(x => x * random.NextDouble()); return cloud.Sum(q => { var u = noise.First(); return u * Distance(p, q) + u * u; }); }",
        Flipped,
        PurelyWeighted,

        // Queries.
        "{ var random = new Random(3); return points.Select(q => random.NextDouble() * Distance(p, q)).Where(x => x > 0.2).Sum(); }",
        "{ var random = new Random(3); return cloud.Where(q => q[0] > 0).Select(q => random.NextDouble() * Distance(p, q)).Where(x => x > 0.2).Where(x => x < 1).Sum(); }",
        "{ var random = new Random(3); double s = 0; foreach (var x in cloud.Select(q => random.NextDouble() * Distance(p, q)).Where(x => x > 0.2)) s += x * x; return s; }",
        "cloud.Where(q => q[1] > 0).Select(q => w.ElementAt(n) * Convert.ToDouble(k.CompareTo(q[0])) * Distance(p, q)).Where(x => x < 1.5).Sum()",
        "cloud.Skip(1).Zip(w, (q, u) => u * Distance(p, q)).Sum() + cloud.Skip(1).Zip(w).Sum(t => t.Second * Inner(p, t.First))",
        "cloud.Take(4).Select((q, i) => w[i] * Distance(p, q)).Sum() + points.Take(99).Sum(q => Inner(p, q)) + cloud.Take(-1).Sum(q => Inner(p, q))",
        "cloud.Where(q => q[0] > 0).Select((q, i) => w[i] * Distance(p, q)).Where((x, i) => i % 2 == 0).Sum()",
        "(from q in cloud where q[0] > 0 select Math.Pow(Distance(p, q), 2) * w[Math.Sign(q[1]) + 1]).Average() + (from q in cloud where Distance(p, q) < 9 select q).Sum(q => Inner(p, q))",
        "cloud.Zip(w).Sum(t => { t.Second *= 2; return t.Second * Distance(p, t.First); }) + cloud.Index().Sum(t => Size(t) * Inner(p, t.Item)) § static double Size((int, HPoint) t) => t.Item1 * t.Item2.Time;",
        "cloud.Select(q => new { Q = q, W = Twice(q[0]) }).Where(x => x.W > 0).Sum(x => x.W * Distance(p, x.Q)) § static double Twice(double x) => 2 * x;",
        "cloud.Where(q => q[1] > 0).Select(q => new { Q = q, W = Twice(q[0]) }).Where(x => x.W > 0).Sum(x => x.W * Distance(p, x.Q)) § static double Twice(double x) => 2 * x;",
        "cloud.Select(q => Geodesic(q, a, Half())).Where(q => q[0] > 0).Sum(q => Distance(p, q)) § static double Half() => 0.5;",
        "{ double s = 0; foreach (var t in cloud.Zip(w)) s += t.Second * Distance(p, t.First); foreach (var (q, x) in cloud.Zip(w).Where(t => t.Second > 0.5)) s += x * Inner(p, q); return s; }",
        "cloud.Zip(w).Select(t => t).Where(t => t.First[0] > 0).Sum(t => list.Count(x => x < t.Second) * Distance(p, t.First))",

        // Fields that change.
        "{ _next = 0; double s = 0; for (int j = 0; j < 3; j++) { var q = cloud[_next]; _next++; s += Distance(p, q); } return s; } § int _next;",
        "{ _v = [1, 2, 3]; double s = 0; foreach (var x in _v) { _v = [9, 9, 9]; s += x * p[0]; } return s; } § double[] _v = [];",
        "{ _x = 2; var (u, v) = (_x, Bump() * p[0]); return u * v; } § double _x; double Bump() => ++_x;",

        // Receivers.
        "_helper.Loss(p.Time) + _helper.Outer(p[0]) § readonly Middle _helper = new();",
        "{ var c = new Decay(); if (n > 1) c = new Decay(); double s = 0; foreach (var q in cloud) s += c.Next(Distance(p, q)); return s; }",
        "{ _moving = default; return points.Sum(q => _fixed.Next(Distance(p, q)) + _moving.Next(Inner(p, q))); } § readonly Decay _fixed = new(); Decay _moving;",

        // What a guard or an empty range protects.
        "{ double s = 0; for (int i = -2; i < 25; i++) if (i >= 0 && i < cloud.Count) s += Distance(p, cloud[i]); return s; }",
        "{ double s = 0; for (int i = 0; i < w.Length; i++) if (w[i] > 0.5) s += Distance(p, cloud[i]); return s; }",
        "{ double s = 0; for (int i = 0; i < w.Length; i++) s += _extra is null ? w[i] * p.Time : Distance(p, _extra[i]); return s; } § readonly PointCloud? _extra = null;",
        "Enumerable.Range(0, n).Average(i => _more.Length > 0 ? Distance(p, _more[0][i]) : p.Time) § readonly PointCloud[] _more = [];",
        "{ double s = p.Time; int m = n - 3; for (int i = 0; i < m; i++) s += n / m * Distance(p, cloud[i]); return s; }",

        // Checks.
        "{ var d = Distance(p, a); Fail(d *= 2); return d * d; } § [System.Diagnostics.Conditional(\"NEVER\")] static void Fail(double d) => throw new InvalidOperationException();",
        "p is not null && p != null ? p[0] : k",
        "{ var d = Distance(p, a); if (!(d < 99)) throw new ArgumentException($\"{d} is too far.\", nameof(p)); return d * d; }",
        "{ string? name = \"x\"; name = default; return (name?.Length ?? 2) * p.Time; }",
        Checked,
    ];

    private static readonly Batch s_batch = new(s_bodies, Helpers);

    public static TheoryData<string> Bodies => [.. s_bodies];

    [Theory]
    [MemberData(nameof(Bodies))]
    public void Value_and_gradient_are_right(string body)
    {
        var scene = new Scene(1);
        Oracle.AssertMatches(s_batch.Create(body, scene), scene);
    }

    [Theory]
    [InlineData("Heir")]
    [InlineData("Last")]
    [InlineData("Overrider")]
    public void An_inherited_helper_means_what_it_meant(string type) =>
        Oracle.AssertMatches(s_batch.Compiled.Create<IObjective>(type), new Scene(1));

    [Theory]
    [InlineData(Flipped, false)]
    [InlineData(PurelyWeighted, true)]
    [InlineData(Checked, true)]
    public void Only_a_call_that_writes_stops_the_proof(string body, bool isConvex) =>
        Assert.Equal(isConvex, s_batch.Create(body, new Scene(1)).IsConvex);
}
