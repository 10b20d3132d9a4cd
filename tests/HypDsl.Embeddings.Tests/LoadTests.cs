using System.IO.Compression;
using System.Text;

namespace HypDsl.Tests.Embeddings;

public sealed class LoadTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData("a\tb\nb\tc\n", "a>b:1 b>c:1")]
    [InlineData("0 1\n1 2", "0>1:1 1>2:1")]
    [InlineData("0 1 1\n1 2 1\n2 0 1", "0>1:1 1>2:1 2>0:1")]
    [InlineData("0 1 {}\n1 2 {}", "0>1:1 1>2:1")]
    [InlineData("a,b", "a>b:1")]
    [InlineData("name,parent\r\nb,\r\na,b\r\n", "a>b:1")]
    [InlineData("id,parent_id\n1,NULL\n2,1", "2>1:1")]
    [InlineData("name,parent\nUS,NA\nNA,World", "NA>World:1 US>NA:1")]
    [InlineData("0,1\na,b\nb,c", "a>b:1 b>c:1")]
    [InlineData("Parent;Child\nb;a\nb;\"c;d\"", "a>b:1 c;d>b:1")]
    [InlineData("id1,id2,weight\na,b,2\nb,c,0", "a>b:2 b>c:0")]
    [InlineData(",source,target\n0,a,b\n1,b,c", "a>b:1 b>c:1")]
    [InlineData("from,kind,to\na,road,b", "a>b:1")]
    [InlineData("u v\n1 2\n2 3", "1>2:1 2>3:1")]
    [InlineData("sep=;\nNew York;Boston;0,5\nBoston;Salem;2", "New York>Boston:0.5 Boston>Salem:2")]
    [InlineData("# A graph\n% of two edges\n\nNA EU 1e1\nEU AS 2\n", "NA>EU:10 EU>AS:2")]
    [InlineData("Our taxonomy\n\nchild,parent\na,b\n,\nchild,parent\nb,c", "a>b:1 b>c:1")]
    [InlineData("root\na root", "a>root:1")]
    [InlineData("(A:1,(B:2,'C, ''x''':3e-1)95:4)top;", "A>top:1 node2>top:4 B>node2:2 C, 'x'>node2:0.3")]
    [InlineData("[&R] (\n A[note],\n B\n);\n", "A>node0:1 B>node0:1")]
    [InlineData("(A:0,'1',2:3)r;", "A>r:0 1>r:1 2>r:3")]
    [InlineData("(A)the root;", "A>the root:1")]
    [InlineData("(node0,);", "node0>node0_:1 node2>node0_:1")]
    public void Edges_are_read(string text, string edges) => Assert.Equal(edges, Describe(Load(text)));

    [Theory]
    [InlineData("0 1 3\n1 0 2\n3 2 0", "0 1 2")]
    [InlineData("0,1,2\n0,1,3\n1,0,2\n3,2,0", "0 1 2")]
    [InlineData(",0,1,2\n0,0,1,3\n1,1,0,2\n2,3,2,0", "0 1 2")]
    [InlineData(",a,b,c\na,0,1,3\nb,1,0,2\nc,3,2,0", "a b c")]
    [InlineData("name;a;b;c\na;0;1,0;3\nb;1;0;2\nc;3;2;0", "a b c")]
    [InlineData("a,b,c\n0,1,3\n1,0,2\n3,2,0", "a b c")]
    [InlineData("\"a\" \"b\" \"c\"\n\"a\" 0 1 3\n\"b\" 1 0 2\n\"c\" 3 2 0", "a b c")]
    [InlineData("a\t0\t1\t3\nb\t1\t0\t2\nc\t3\t2\t0", "a b c")]
    [InlineData("0 1 3\n1 2.2e-16 2\n3 2 0", "0 1 2")]
    [InlineData("    a   b\nb 1.0\nc 3.0 2.0", "a b c")]
    [InlineData("  1 2\n2 1  \n3 3 2", "1 2 3")]
    [InlineData("| | a | b | c |\n|-|-|-|-|\n| a | 0 | 1 | 3 |\n| b | 1 | 0 | 2 |\n| c | 3 | 2 | 0 |", "a b c")]
    [InlineData("a 0\nb 1 0\nc 3 2 0", "a b c")]
    [InlineData("   3\na    0.0 1.0\n  3.0\nb    1.0 0.0\n  2.0\nc    3.0 2.0\n  0.0", "a b c")]
    [InlineData("3\na\nb 1\nc 3 2", "a b c")]
    [InlineData("3\nH. sapiens0.0 1.0 3.0\nb          1.0 0.0 2.0\nChimpanzee3.0 2.0 0.0", "H. sapiens b Chimpanzee")]
    [InlineData("a\nb 1\nc 3 2", "a b c")]
    [InlineData("Distances\na 0\nb 1 0\nc 3 2 0", "a b c")]
    [InlineData("\"\",\"a\",\"b\",\"c\"\n\"1\",0,1,3\n\"2\",1,0,2\n\"3\",3,2,0", "a b c")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,3\n\"2\",1,0,2\n\"3\",3,2,0", "1 2 3")]
    [InlineData("a;0;1,0;3,0\nb;1,0;0;2,0\nc;3,0;2,0;0", "a b c")]
    public void Matrices_are_read(string text, string names)
    {
        var line = new HyperbolicSpace(1);
        var graph = Load(text);

        Assert.Equal(names, string.Join(' ', graph.Nodes));
        Assert.InRange(Score.Stress(graph, new([line.Origin, line.Point(Math.Sinh(1)), line.Point(Math.Sinh(3))])), 0, 1e-12);
    }

    [Theory]
    [InlineData("", null, "no graph")]
    [InlineData("child,parent", null, "no edges")]
    [InlineData("a,b,1\nb,c,-2", 2, "'b' and 'c' is -2")]
    [InlineData("a,b,1\nb,c,NaN", 2, "'b' and 'c'")]
    [InlineData("a,b,1\nb,c", 2, "missing")]
    [InlineData("a,b\nb,c\nc,d,e", 3, "3 cells")]
    [InlineData("a,b\nb,c\nTotal", 3, "stands alone")]
    [InlineData("a,b\nb,c\n#d,c", 3, "HasComments")]
    [InlineData("animal,group\ncat,feline\nlion,feline", 1, "HasHeader")]
    [InlineData("child,parent\nmother,parent", 1, "HasHeader")]
    [InlineData("child,parent,score\na,b,19", 1, "Columns")]
    [InlineData("id,name,parent\n1,a,x\n2,b,y", 1, "Columns")]
    [InlineData("from,to,km,cost\na,b,1,2", 1, "Columns")]
    [InlineData("from,to,length\na,b,1\nb,c,2\nTotal,,3", 4, "totals")]
    [InlineData("from,to,distance\nNYC,LA,\"2,445\"\nLA,SF,347", 2, "2445 or 2.445")]
    [InlineData("NYC\tLA\t2,445\nLA\tSF\t347", 1, "2445 or 2.445")]
    [InlineData("\ta\tb\na\t0\t2,445\nb\t2,445\t0", 2, "2445 or 2.445")]
    [InlineData("1.0,1\n2.0,2\n2,1", null, "one node or two")]
    [InlineData("id,parent\n9007199254740993,\n2,9007199254740992.0", null, "lost digits")]
    [InlineData("New York Boston {}", 1, "two nodes and a dict")]
    [InlineData("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", 3, "adjacency")]
    [InlineData(",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0", 4, "adjacency")]
    [InlineData("1 0.5 0.2\n0.5 1 0.3\n0.2 0.3 1", 1, "similarities")]
    [InlineData("9 5 2\n5 9 3\n2 3 9", 1, "similarities")]
    [InlineData(",a,b\na,0,1\nb,1,0\nTotal,1,1", 1, "2 columns, but 3 rows")]
    [InlineData("  a b\nb 1\nc 2 3\nd 4 5\n  c\nd 6", 4, "as.matrix")]
    [InlineData("((A:0,1,B:0,2):0,3,C:0,4);", 1, "decimal comma")]
    [InlineData("a,b\n\"b,c", 2, "quote")]
    [InlineData(",a,b\na,0,1\nb,2,0", 3, "not symmetric: from 'a' to 'b'")]
    [InlineData(",a,b,c\na,1,.5,.5\nb,.5,1,.5\nc,.5,.5,1", 2, "similarities")]
    [InlineData(",b,a,c\na,0,1,3\nb,1,0,2\nc,3,2,0", 1, "one order")]
    [InlineData("3\na 0 1 3\nb 1 0 2", 1, "promises 3 rows")]
    [InlineData("0 1 2 3\n1 0 2\n2 2 0 1\n3 1 1 0", 2, "has 3 distances")]
    [InlineData("((A,B),\nC", 2, "still open")]
    [InlineData("(A,B));", 1, "outside all brackets")]
    [InlineData("(A,B);\n(A,B);", 2, "just one")]
    [InlineData("(A,A);", 1, "two leaves are named 'A'")]
    [InlineData("(A:1,B:-1)r;", 1, "'B' and 'r' is -1")]
    [InlineData("graph G {\na -- b\n}", null, "DOT")]
    [InlineData("%%MatrixMarket matrix coordinate\n3 3 1\n1 2 1", null, "MatrixMarket")]
    [InlineData("person1,person2,start,end\nAl,Bo,2020-01-05,2020-03-01\nBo,Cy,2021-01-05,2021-03-01", 1, "Columns")]
    [InlineData("from,to,length\na,b,2,5\nb,c,1,200", 1, "the header has 3 cells")]
    [InlineData("child,parent\nSmith, John,Doe, Jane\nDoe, Jane,Roe, Al", 1, "the header has 2 cells")]
    [InlineData("word,hypernym\ndog,animal\nword,unit", 1, "HasHeader")]
    [InlineData("3 12\nHuman ACGTACGTACGT\nChimp ACGTACGTACGA\nMouse ACGTTCGTACGA", null, "alignment")]
    public void A_fault_is_named_with_its_line(string text, int? line, string cause)
    {
        var error = Assert.Throws<GraphFileException>(() => Load(text));

        Assert.Contains(cause, error.Message);
        Assert.Equal((_path, line), (error.FileName, (int?)error.Line));
    }

    [Theory]
    [InlineData("id,parent_id\n1,\n2,1.0\n3,2.0", "1 2 3", "2>1:1 3>2:1")]
    [InlineData("id,parent_id\n1,-1.0\n2,1.0", "1 2", "2>1:1")]
    [InlineData("from,to\n99999,1e+05\n100000,7", "99999 100000 7", "99999>100000:1 100000>7:1")]
    [InlineData("1.0,1\n1.1,1", "1.0 1 1.1", "1.0>1:1 1.1>1:1")]
    [InlineData("007,7\n7,8", "007 7 8", "007>7:1 7>8:1")]
    [InlineData("id\tparent_id\n1\t\\N\n2\t1", "1 2", "2>1:1")]
    [InlineData("1\t\\N\n2\t1", "1 2", "2>1:1")]
    [InlineData("id,name,parent_id\n1,Animals,\n2,Dogs,1.0\n3,Pugs,2.0", "1 2 3", "2>1:1 3>2:1")]
    [InlineData("id,name,parent_id\n1,Animals,0\n2,Dogs,1", "1 2", "2>1:1")]
    [InlineData("id,name,parent_id\n0,Animals,\n1,Dogs,0", "0 1", "1>0:1")]
    [InlineData("id,name,parent\n1,Animals,\n2,Dogs,Animals", "Animals Dogs", "Dogs>Animals:1")]
    [InlineData("ancestor,descendant,depth\na,a,0\na,b,1\nb,c,1\na,c,2", "a b c", "b>a:1 c>b:1 c>a:2")]
    [InlineData("child,parent,depth,year\na,b,3,1999", "a b", "a>b:1")]
    [InlineData("Source,Target,Id\n1,2,10", "1 2", "1>2:1")]
    [InlineData("from,to,mode,distance_km\na,b,road,5", "a b", "a>b:5")]
    [InlineData("from,to,mode,Distance (km)\na,b,road,5", "a b", "a>b:5")]
    [InlineData("from,to,mode,km\na,b,road,5", "a b", "a>b:5")]
    [InlineData("a b {'weight': 2, 'color': 'red'}\nb c {'note': \"it's, {a}: 1\", 'weight': 3.5}", "a b c", "a>b:2 b>c:3.5")]
    [InlineData("a,b,{'weight': np.float64(2.5), 'via': (1, 2)}", "a b", "a>b:2.5")]
    [InlineData("New York\tb\t{'weight': 2}", "New York b", "New York>b:2")]
    [InlineData("a b {}\nc d {'color': 'red'}", "a b c d", "a>b:1 c>d:1")]
    [InlineData("1 -> 2\n2 -> 3", "1 2 3", "1>2:1 2>3:1")]
    [InlineData("1 apple 0.5\n2 apple 3", "1 apple 2", "1>apple:0.5 2>apple:3")]
    [InlineData("a\tb\t2,445\nb\tc\t0,5", "a b c", "a>b:2.445 b>c:0.5")]
    [InlineData("a;b;2,445\nb;c;347", "a b c", "a>b:2.445 b>c:347")]
    [InlineData("a b 2,5\nb c 3,5", "a b c", "a>b:2.5 b>c:3.5")]
    [InlineData("1 2 3\n2 3 1\n3 1 2", "1 2 3", "1>2:3 2>3:1 3>1:2")]
    [InlineData("#source,target\na,b\nb,c", "a b c", "a>b:1 b>c:1")]
    [InlineData("| kind | group |\n|:---|---:|\n| a | b |\n| c | b |", "a b c", "a>b:1 c>b:1")]
    [InlineData("```csv\na,b\nb,c\n```", "a b c", "a>b:1 b>c:1")]
    [InlineData("(S)-ibuprofen,drug\nx,drug", "(S)-ibuprofen drug x", "(S)-ibuprofen>drug:1 x>drug:1")]
    [InlineData("(2R,3S)-x\tacid\nacid\ty", "(2R,3S)-x acid y", "(2R,3S)-x>acid:1 acid>y:1")]
    [InlineData("id,name,parent_id,source\n1,Animals,,NCBI\n2,Dogs,1,NCBI\n3,Pugs,2,NCBI", "1 2 3", "2>1:1 3>2:1")]
    [InlineData("id,parent,start\na,,2020-01-01\nb,a,2020-02-01", "a b", "b>a:1")]
    [InlineData("source,parent,name\na,b,x\nc,b,y", "a b c", "a>b:1 c>b:1")]
    [InlineData("parent_code,child_code\n1,2\n1,3\n2,4", "2 1 3 4", "2>1:1 3>1:1 4>2:1")]
    [InlineData("ParentCategory,Category\n1,2\n2,4", "2 1 4", "2>1:1 4>2:1")]
    [InlineData("id,child_of\n2,1\n3,1", "2 1 3", "2>1:1 3>1:1")]
    [InlineData("id,boss_employee_id\n2,1\n3,1", "2 1 3", "2>1:1 3>1:1")]
    [InlineData("id,parent_subcategory_id\n2,1\n3,1", "2 1 3", "2>1:1 3>1:1")]
    [InlineData("country,parent_region,weight\nUS,NA,1\nFR,EU,1", "US NA FR EU", "US>NA:1 FR>EU:1")]
    [InlineData("al;Paris,FR;2\nbo;Paris,FR;3", "al Paris,FR bo", "al>Paris,FR:2 bo>Paris,FR:3")]
    [InlineData("parent child\n1 1 1.1\n2 1 1.2", "1.1 1 1.2", "1.1>1:1 1.2>1:1")]
    [InlineData("parents,children,weight\na,b,2", "b a", "b>a:2")]
    [InlineData("code,parent_code\n1,-1\n2,1", "1 2", "2>1:1")]
    [InlineData("\"from\" \"to\"\n\"2\" \"a\" \"b\"\n\"5\" \"b\" \"c\"", "a b c", "a>b:1 b>c:1")]
    [InlineData("from to\n1 5 6\n2 6 7", "5 6 7", "5>6:1 6>7:1")]
    [InlineData("child,parent\n1,0,0.5\n2,0,1.5\n3,1,2.5", "1 0 2 3", "1>0:0.5 2>0:1.5 3>1:2.5")]
    [InlineData("from,to\na,b,red\nb,c,blue", "a b c", "a>b:1 b>c:1")]
    [InlineData("start,a\na,end", "start a end", "start>a:1 a>end:1")]
    [InlineData("gi|1,gi|2\ngi|3,gi|2", "gi|1 gi|2 gi|3", "gi|1>gi|2:1 gi|3>gi|2:1")]
    [InlineData("Doe, Jo|Roe, Al|2\nRoe, Al|Poe, Ed|3", "Doe, Jo Roe, Al Poe, Ed", "Doe, Jo>Roe, Al:2 Roe, Al>Poe, Ed:3")]
    [InlineData("pump A,valve B\nvalve B,node 3\nnode 3,end\ntank C,node 3", "pump A valve B node 3 end tank C",
        "pump A>valve B:1 valve B>node 3:1 node 3>end:1 tank C>node 3:1")]
    public void A_plain_table_gives_just_its_nodes_and_edges(string text, string nodes, string edges)
    {
        var graph = Load(text);

        Assert.Equal((nodes, edges), (string.Join(' ', graph.Nodes), Describe(graph)));
    }

    [Theory]
    [InlineData("from,to,mode,value\na,b,road,5", new[] { 0, 1, 3 }, "a>b:5")]
    [InlineData("from,to,mode,value\na,b,road,5", new[] { 0, 1 }, "a>b:1")]
    [InlineData("a b {'capacity': 4}", new[] { 0, 1, 2 }, "a>b:4")]
    [InlineData("a b {'weight': 4}\nb c {}", new[] { 0, 1 }, "a>b:1 b>c:1")]
    [InlineData("1 pp 2\n2 pp 3", new[] { 0, 2 }, "1>2:1 2>3:1")]
    [InlineData("1 pp 2\n2 pp 3", new[] { 0, 1, 2 }, "1>pp:2 2>pp:3")]
    [InlineData("00260881\t_hypernym\t00260622", new[] { 0, 2 }, "00260881>00260622:1")]
    [InlineData("e 1 2\ne 2 3", new[] { 1, 2 }, "1>2:1 2>3:1")]
    public void The_columns_that_a_refusal_names_give_the_graph(string text, int[] columns, string edges) =>
        AssertSettled(text, $"to [{string.Join(", ", columns)}]", new() { Columns = [.. columns.Select(k => (Column)k)] }, edges);

    [Fact]
    public void The_option_that_a_refusal_names_gives_the_graph()
    {
        const string Tags = "#ml,#ai\n#nlp,#ai\n#ai,tech\npython,tech";
        AssertSettled(Tags, "HasComments", new() { HasComments = false }, "#ml>#ai:1 #nlp>#ai:1 #ai>tech:1 python>tech:1");
        AssertSettled(Tags, "HasComments", new() { HasComments = true }, "python>tech:1");
        AssertSettled("#ml,#ai", "HasComments", new() { HasComments = false }, "#ml>#ai:1");
        AssertSettled("5 4\n1 2\n1 3\n2 4\n3 5", "HasHeader", new() { HasHeader = true }, "1>2:1 1>3:1 2>4:1 3>5:1");
        AssertSettled("3 2\n1 2 7\n2 3 4", "HasHeader", new() { HasHeader = true }, "1>2:7 2>3:4");
        AssertSettled("3 2\n1 2\n2 3", "HasHeader", new() { HasHeader = false }, "3>2:1 1>2:1 2>3:1");
        AssertSettled("1 cat\n2 feline\n#\n1 2", "SkipLines to 3", new() { SkipLines = 3 }, "1>2:1");
        AssertSettled("Report,\na,b\nb,c", "SkipLines", new() { SkipLines = 1 }, "a>b:1 b>c:1");
        AssertSettled("alone,\na,b\nb,c", "HasHeader", new() { HasHeader = false }, "a>b:1 b>c:1");
        AssertSettled("# parent child\na b\nb c", "Columns", new() { Columns = [1, 0] }, "b>a:1 c>b:1");
        AssertSettled("0 1 5\n2 0 3\n1 2 0", "Columns", new() { Columns = [0, 1, 2] }, "0>1:5 2>0:3 1>2:0");
    }

    [Fact]
    public void Nodes_at_distance_0_must_coincide()
    {
        const string Star = "0 1 1\n1 0 0\n1 0 0";

        Assert.Contains("GraphFormat.Matrix", Assert.Throws<GraphFileException>(() => Load(Star)).Message);
        Assert.Equal(3, Load(Star, format: GraphFormat.Matrix).Nodes.Count);
        Assert.Equal(3, Load("a 0.000\nb 0.000 0.000\nc 0.512 0.513 0.000").Nodes.Count);
        Graphs.AssertRefused(() => Graph.FromDistances(new double[,] { { 0, 2, 0 }, { 2, 0, 3 }, { 0, 3, 0 } }), "adjacency");
    }

    [Fact]
    public void Options_settle_what_is_in_doubt()
    {
        Assert.Equal("cat>feline:1", Describe(Load("animal,group\ncat,feline", new() { HasHeader = true })));
        Assert.Equal("b>a:7", Describe(Load("x,y,km\na,b,7", new() { Columns = ["Y", 0, "km"] })));
        Assert.Equal("#a>b:1", Describe(Load("note\n#a,b", new() { HasComments = false, SkipLines = 1 })));
        Assert.Equal("0>1:1 1>0:1", Describe(Load("0 1\n1 0", format: GraphFormat.EdgeList)));
        Graphs.AssertRefused(() => Load("a,b", new() { Key = "edges" }), "only for files of points");
    }

    [Fact]
    public void Packed_and_UTF16_files_are_read()
    {
        using (var packed = new GZipStream(File.Create(_path), CompressionLevel.Fastest))
            packed.Write([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("é\tß\r\nß\t猫\r\n")]);

        Assert.Equal("é>ß:1 ß>猫:1", Describe(Graph.Load(_path)));
    }

    [Fact]
    public void A_very_deep_tree_is_read() =>
        Assert.Equal(200_001, Load($"{new string('(', 200_000)}leaf{new string(')', 200_000)};").Nodes.Count);

    [Fact]
    public void A_missing_branch_length_matters_only_for_distances()
    {
        var tree = Load("(A:1,B)r;");

        Assert.Equal(3, Embed.Hierarchy(tree, new(2)).Points.Count);
        Graphs.AssertRefused(() => Embed.Distances(tree, new(2)), "'B' to 'r' has no length");
    }

    [Fact]
    public void An_edge_keeps_its_length_however_it_is_made()
    {
        Assert.Equal(1, new GraphEdge { From = "a", To = "b" }.Length);
        Assert.Equal("A>r:2 B>r:3", Describe(new Graph(Load("(A:2,B:3)r;").ParentEdges())));
    }

    private static string Describe(Graph graph) =>
        string.Join(' ', graph.Edges.Select(edge => FormattableString.Invariant($"{edge.From}>{edge.To}:{edge.Length}")));

    private void AssertSettled(string text, string advice, LoadOptions options, string edges)
    {
        Assert.Contains(advice, Assert.Throws<GraphFileException>(() => Load(text)).Message);
        Assert.Equal(edges, Describe(Load(text, options)));
    }

    private Graph Load(string text, LoadOptions? options = null, GraphFormat format = GraphFormat.Auto)
    {
        File.WriteAllText(_path, text);
        return Graph.Load(_path, options, format);
    }
}
