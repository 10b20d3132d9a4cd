using System.Globalization;
using System.Text;
using static HypDsl.Tests.Data.Samples;

namespace HypDsl.Tests.Data;

public class TableLayoutTests
{
    private const string Named = "name,x,y\na,0.5,-0.25\nb,0.125,0.75\nc,-0.375,0.0625\n";

    [Theory]
    [InlineData("0.5,-0.25\n0.125,0.75\n-0.375,0.0625", null)]
    [InlineData("x,y\r\n0.5,-0.25\r\n\r\n0.125,0.75\r\n,\r\n-0.375,0.0625\r\n,\r\n", null)]
    [InlineData("x,y\r0.5,-0.25\r0.125,0.75\r-0.375,0.0625\r", null)]
    [InlineData("  5e-1   -.25 \n+0.125\t0.75\n-3.75E-01 0.0625\n", null)]
    [InlineData("0.5, -0.25,\n0.125, 0.75,\n-0.375, 0.0625,\n", null)]
    [InlineData(",x,y\n,0.5,-0.25\n,0.125,0.75\n,-0.375,0.0625\n", null)]
    [InlineData("0,5;−0,25\n0,125;0,75\n−0,375;0,0625\n", null)]
    [InlineData("0,5 -0,25\n0,125 0,75\n-0,375 0,0625\n", null)]
    [InlineData("\"0,5\",\"-0,25\"\n\"0,125\",\"0,75\"\n\"-0,375\",\"0,0625\"\n", null)]
    [InlineData("sep=;\nx;y\n0,5;-0,25\n0,125;0,75\n-0,375;0,0625\n", null)]
    [InlineData("My points\n0.5,-0.25\n0.125,0.75\n-0.375,0.0625\n", null)]
    [InlineData("Points of 2024\nRun 7\n\nx y\n0.5 -0.25\n0.125 0.75\n-0.375 0.0625\n", null)]
    [InlineData("# made by hand\n0.5 -0.25\n#0.9 0.1\n0.125 0.75\n# 0.9 0.1\n-0.375 0.0625\n# the end", null)]
    [InlineData("# Node positions\n0.5 -0.25\n0.125 0.75\n-0.375 0.0625\n", null)]
    [InlineData("y,x\n-0.25,0.5\n0.75,0.125\n0.0625,-0.375\n", null)]
    [InlineData(Named, "a|b|c")]
    [InlineData("Mammals, version 2,,\nExported,2024-01-05\n,,\n" + Named, "a|b|c")]
    [InlineData("Title,,\n" + Named, "a|b|c")]
    [InlineData("a 0.5 -0.25\n\" 0.125 0.75\n1984 -0.375 0.0625\n", "a|\"|1984")]
    [InlineData("node 1\t0.5\t-0.25\nnode 2\t0.125\t0.75\nnode 3\t-0.375\t0.0625\n", "node 1|node 2|node 3")]
    [InlineData("a\t0.5 -0.25\nb\t0.125 0.75\nc\t-0.375 0.0625\n", "a|b|c")]
    [InlineData("0.5,-0.25,a\n0.125,0.75,b\n-0.375,0.0625,c\n", "a|b|c")]
    [InlineData("7,0.5,-0.25\n3,0.125,0.75\n12,-0.375,0.0625\n", "7|3|12")]
    [InlineData("id,x,y\n0,0.5,-0.25\n1,0.125,0.75\n2,-0.375,0.0625\n", "0|1|2")]
    [InlineData("name,x,y,note\na,0.5,-0.25,\nb,0.125,0.75,odd\nc,-0.375,0.0625,\n", "a|b|c")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",0.5,-0.25\n\"2\",0.125,0.75\n\"3\",-0.375,0.0625\n", "1|2|3")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 0.5 -0.25\n\"2\" 0.125 0.75\n\"3\" -0.375 0.0625\n", "1|2|3")]
    [InlineData("\"u\" \"v\"\n\"a b\" 0.5 -0.25\n\"c \\\"d\\\"\" 0.125 0.75\n\"#e\" -0.375 0.0625\n", "a b|c \"d\"|#e")]
    [InlineData("3 2\n</s> 0.5 -0.25 \n# 0.125 0.75 \n\"1,000\" -0.375 0.0625 \n", "</s>|#|\"1,000\"")]
    [InlineData("3 2\n1 0.5 -0.25\n2 0.125 0.75\n3 -0.375 0.0625", "1|2|3")]
    public void Every_way_of_writing_a_table_gives_the_same_cloud(string text, string? names)
    {
        var cloud = Load(text);

        AssertPoints(cloud);
        Assert.Equal(names?.Split('|'), cloud.Names);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_are_detected(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var cloud = Load([.. withMark ? encoding.Preamble : [], .. encoding.GetBytes("é,0.5,-0.25\nb,0.125,0.75\nção,-0.375,0.0625\n")]);

        AssertPoints(cloud);
        Assert.Equal(["é", "b", "ção"], cloud.Names!);
    }

    [Fact]
    public void A_code_page_that_is_not_Western_has_to_be_named()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        byte[] bytes = cyrillic.GetBytes(Named.Replace("b,", "собака,", StringComparison.Ordinal));

        AssertRefused(() => Load(bytes), 3, "LoadOptions.Encoding");
        Assert.Equal("собака", Load(bytes, options: new() { Encoding = cyrillic }).Names![1]);
    }

    [Theory]
    [InlineData(",", "−")]
    [InlineData("٫", "\u061C-")]
    public void The_current_culture_does_not_matter(string decimalMark, string minus)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat = new() { NumberDecimalSeparator = decimalMark, NumberGroupSeparator = ".", NegativeSign = minus };
        var original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            AssertPoints(Load(Named));
            AssertRefused(() => Load("1.5,0\n"), 1, "radius 1.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Theory]
    [InlineData("54 2 0.5\n7 3.5 6\n")]
    [InlineData("id,theta,degree,r\n54,0.5,9,2\n7,6,1,3.5\n")]
    [InlineData("# =~=\n#   - nb. vertices:  2\n#   - beta:  1.5\n# =~=\n#  Vertex  Inf.Kappa  Inf.Theta  Inf.Hyp.Rad. \n"
        + " 54 9.1 0.5 2 \n 7 1.2 6 3.5 \n# =~=\n")]
    [InlineData("Vertex Kappa Hyp.Rad. Theta RealDeg. Exp.Deg.\n54 9.1 2 0.5 9 9.2\n7 1.2 3.5 6 1 1.1\n")]
    public void Polar_maps_give_radius_and_angle_and_never_the_hidden_degree(string text)
    {
        var cloud = Load(text, Model.Polar);

        Assert.Equal(new HyperbolicSpace(2), cloud.Space);
        Assert.Equal(["54", "7"], cloud.Names!);
        Assert.Equal(Math.Sinh(2) * Math.Cos(0.5), cloud["54"][0], 1e-13);
        Assert.Equal(Math.Sinh(3.5) * Math.Sin(6), cloud["7"][1], 1e-13);
    }

    [Theory]
    [InlineData("0.5\n-2\n", 1)]
    [InlineData("x\n0.5\n-2\n", 1)]
    [InlineData("3 1\n4 5\n", 2)]
    [InlineData("0,1\n2,3\n", 2)]
    [InlineData("1,0.5,0.25\n2,0.5,0.75\n", 3)]
    public void Whole_numbers_and_single_columns_are_coordinates(string text, int dimension)
    {
        var cloud = Load(text, Model.Spatial);

        Assert.Equal((2, dimension, null), (cloud.Count, cloud.Space.Dimension, cloud.Names));
    }

    [Fact]
    public void Options_choose_columns_by_label_or_index()
    {
        const string Text = "weight,b,Tag,a\n3,-0.25,1.1,0.5\n4,0.75,1.2,0.125\n5,0.0625,1.3,-0.375\n";
        var cloud = Load(Text, options: new() { Columns = ["a", 1], NameColumn = "tag" });

        AssertPoints(cloud);
        Assert.Equal(["1.1", "1.2", "1.3"], cloud.Names!);
        Assert.Null(Load(Named, options: new() { NameColumn = Column.None }).Names);
        AssertRefused(() => Load(Text, options: new() { Columns = ["c"] }), null, "'weight', 'b', 'Tag', 'a'");
        AssertRefused(() => Load(Text, options: new() { Columns = [4] }), null, "4 cells");
    }

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        const string Numbered = "0,1\n0.5,-0.25\n", Hashtag = "a,0.5,-0.25\n#b,0.125,0.75\n", Ids = "1 0.5 0.1\n2 0.6 0.2\n3 0.7 0.3\n";

        Assert.Single(Load(Numbered, Model.Spatial, new() { HasHeader = true }));
        Assert.Equal(2, Load(Numbered, Model.Spatial, new() { HasHeader = false }).Count);
        Assert.Single(Load(Hashtag, options: new() { HasComments = true }));
        Assert.Equal(["a", "#b"], Load(Hashtag, options: new() { HasComments = false }).Names!);
        Assert.Equal(2, Load(Ids, Model.Spatial, new() { NameColumn = 0 }).Space.Dimension);
        Assert.Equal(3, Load(Ids, Model.Spatial, new() { NameColumn = Column.None }).Space.Dimension);
        AssertPoints(Load("9:9\n0.5:-0.25\n0.125:0.75\n-0.375:0.0625", options: new() { Separator = ':', SkipLines = 1 }));
    }
}
