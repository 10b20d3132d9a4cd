using System.Runtime.InteropServices;
using static HypDsl.Tests.Data.Samples;

namespace HypDsl.Tests.Data;

public class BinaryFileTests
{
    [Theory]
    [InlineData("")]
    [InlineData("\n")]
    public void Word2vec_is_read_with_or_without_line_ends(string afterVector)
    {
        var cloud = Load(Word2Vec(afterVector: afterVector));

        AssertPoints(cloud);
        Assert.Equal(["a", "bé", "#"], cloud.Names!);
    }

    [Fact]
    public void Word2vec_must_hold_what_its_header_says()
    {
        AssertRefused(() => Load(Word2Vec()[..^1]), 3, "truncated");
        AssertRefused(() => Load(Word2Vec("2 2")), 3, "data follows");
        AssertRefused(() => Load(Word2Vec("3 1")), 2, "not float32 of the header's length");
    }

    [Theory]
    [InlineData("'<f8'", "(3, 2)", 40, "truncated")]
    [InlineData("'<f8'", "(3, 2)", 56, "several arrays")]
    [InlineData("'<f8'", "(6,)", 48, "shape")]
    [InlineData("'<f8'", "(1, 3, 2)", 48, "shape")]
    [InlineData("'<f8'", "(0, 2)", 0, "no points")]
    [InlineData("'<i8'", "(3, 2)", 48, "'<i8'")]
    [InlineData("'|O'", "(3, 2)", 48, "'|O'")]
    [InlineData("[('x', '<f8')]", "(6,)", 48, "records")]
    public void An_array_of_the_wrong_kind_is_refused(string type, string shape, int bytes, string cause) =>
        AssertRefused(() => Load(Npy(type, shape, new byte[bytes])), null, cause);

    [Fact]
    public void A_header_that_promises_too_much_is_refused_before_anything_is_allocated()
    {
        byte[][] files = [Word2Vec("50000000 30"), Npy("'<f8'", "(50000000, 30)", new byte[48]), [.. "50000000 2\na 0.1 0.2\n"u8]];
        foreach (byte[] file in files)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Contains("promises", Assert.Throws<PointFileException>(() => Load(file)).Message, StringComparison.Ordinal);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_array_longer_than_a_block_keeps_its_order(bool isFortran)
    {
        const int Rows = 200_000;
        double[] data = [.. Enumerable.Range(0, 3 * Rows).Select(i => isFortran ? 3.0 * (i % Rows) + i / Rows : i)];
        byte[] file = Npy("'<f8'", $"({Rows}, 3)", MemoryMarshal.AsBytes(data.AsSpan()).ToArray(), isFortran ? "True" : "False");

        var rows = Load(file, Model.Spatial, new() { Columns = [2, 0] }).ToRows(Model.Spatial);

        Assert.Equal(Rows, rows.Index().Count(row => row.Item.SequenceEqual([3.0 * row.Index + 2, 3.0 * row.Index])));
    }

    [Fact]
    public void Float32_rounding_off_the_hyperboloid_is_accepted_and_time_derived_again()
    {
        float[] point = [MathF.Sinh(10), 0, MathF.Cosh(10)];

        var loaded = Load(Npy("'<f4'", "(1, 3)", MemoryMarshal.AsBytes(point.AsSpan()).ToArray()), Model.Hyperboloid)[0];

        Assert.Equal(Math.Sqrt(1 + (double)point[0] * point[0]), loaded.Time, 1e-11);
    }
}
