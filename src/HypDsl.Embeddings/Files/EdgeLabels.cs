using System.Text.RegularExpressions;

namespace HypDsl.Embeddings;

/// <summary>What the labels in the header of an edge list say about their columns.</summary>
internal static partial class EdgeLabels
{
    private static readonly HashSet<string> Children =
        ["child", "hyponym", "descendant", "subclass", "subcategory", "narrower", "employee"];

    private static readonly HashSet<string> Parents =
        ["parent", "hypernym", "ancestor", "superclass", "supercategory", "broader", "manager", "reportsto"];

    /// <summary>The roles that are not also everyday words, and so are hardly ever the name of a node.</summary>
    private static readonly HashSet<string> Jargon =
        ["hyponym", "hypernym", "subcategory", "supercategory", "narrower", "broader", "reportsto"];

    private static readonly HashSet<string> Sources = ["source", "src", "from", "start"];

    private static readonly HashSet<string> Targets = ["target", "dst", "dest", "destination", "to", "end"];

    private static readonly HashSet<string> Nodes = ["", "name", "node", "vertex", "head", "tail", "label", "term", "concept"];

    private static readonly string[] Lengths = ["length", "len", "weight", "distance", "dist", "cost", "branchlength", "edgelength"];

    /// <summary>Units that say "length" without help.</summary>
    private static readonly HashSet<string> Units = ["km", "kilometres", "kilometers", "metres", "meters", "miles"];

    /// <summary>Units that are too short to trust unless they follow a word for length.</summary>
    private static readonly HashSet<string> ShortUnits = ["m", "cm", "mm", "mi", "ft"];

    private static readonly HashSet<string> OtherNumbers = ["index", "key", "year", "date", "timestamp", "depth", "level"];

    public static bool IsChild(string label) => Children.Contains(Stem(label));

    public static bool IsParent(string label) => Parents.Contains(Stem(label));

    /// <summary>Whether a word of a label names the parent, as in <c>parent_code</c>, <c>ParentCategory</c> and <c>parents</c>.</summary>
    public static bool MentionsParent(string label) => Mentions(label, Parents);

    public static bool IsJargon(string label) => IsRole(label) && (Jargon.Contains(Stem(label)) || IsId(label));

    /// <summary>Whether the words within two labels show that the parent or the target comes first.</summary>
    public static bool PutSecondEndFirst(string first, string second)
    {
        bool parentIsFirst = Mentions(first, Parents) && !Mentions(first, Children) && !Mentions(second, Parents);

        // In a label such as boss_employee_id, the later word only says what kind of node is meant.
        bool secondStartsAsChild = Mentions(second, Children) && Children.Contains(WordsOf(second)[0]);
        bool childIsSecond = secondStartsAsChild && !Mentions(second, Parents) && !Mentions(first, Children);
        bool targetPrecedesSource = Mentions(first, Targets) && Mentions(second, Sources);
        return parentIsFirst || childIsSecond || targetPrecedesSource;
    }

    /// <summary>Whether a cell is a date or a time of day, which is what labels such as "start" and "from" stand above as often.</summary>
    public static bool IsDateOrTime(string cell) => DateOrTime().IsMatch(cell);

    public static bool IsAncestor(string label) => Stem(label) == "ancestor";

    public static bool IsSource(string label) => Sources.Contains(Stem(label));

    public static bool IsTarget(string label) => Targets.Contains(Stem(label));

    public static bool IsName(string label) => Stem(label) == "name";

    public static bool IsDepth(string label) => Stem(label) == "depth";

    /// <summary>Whether a label ends in the word "id", as <c>taxon_id</c> and <c>TaxonId</c> do and <c>grid</c> does not.</summary>
    public static bool IsId(string label) => IdEnding().IsMatch(label);

    /// <summary>Whether a label is that of the row numbers of a data frame.</summary>
    public static bool IsRowIndex(string label) => label.Length == 0 || label.StartsWith("Unnamed:", StringComparison.Ordinal);

    /// <summary>Whether a label is a word for length, a unit of length, or both, as <c>Distance (km)</c> is.</summary>
    public static bool IsLength(string label)
    {
        string stem = Stem(label);
        var endings = Lengths.Where(word => stem.StartsWith(word, StringComparison.Ordinal)).Select(word => stem[word.Length..]);
        return Units.Contains(stem) || endings.Any(ending => ending.Length == 0 || Units.Contains(ending) || ShortUnits.Contains(ending));
    }

    /// <summary>Whether a label shows that the numbers under it are not lengths.</summary>
    public static bool IsNoLength(string label) => IsId(label) || IsName(label) || OtherNumbers.Contains(Stem(label));

    /// <summary>Whether a label is one that a column of nodes often has.</summary>
    public static bool IsEnd(string label) => HasDirection(label) || (label.Any(char.IsLetter) && Nodes.Contains(Stem(label)));

    /// <summary>Whether a label names a role, which no node is likely to be called.</summary>
    public static bool IsRole(string label) => HasDirection(label) && !label.Any(char.IsDigit);

    /// <summary>Whether two labels of a row are such as columns of nodes have.</summary>
    public static bool NameBothEnds(GraphRow row) => row.Cells.Count(IsEnd) >= 2;

    /// <summary>Whether a row reads as the header of an edge list: it labels both ends, and one of them by its role.</summary>
    public static bool AreHeader(GraphRow row) => NameBothEnds(row) && row.Cells.Any(IsRole);

    private static bool HasDirection(string label) => IsChild(label) || IsParent(label) || IsSource(label) || IsTarget(label);

    /// <summary>A label such as <c>child_of</c> names a relation, and not the role of its column.</summary>
    private static bool Mentions(string label, HashSet<string> roles)
    {
        string[] words = WordsOf(label);
        return words.Any(roles.Contains) && words[^1] is not ("of" or "than");
    }

    private static string[] WordsOf(string label) => [.. Word().Matches(label).Select(word => Singular(word.Value.ToLowerInvariant()))];

    private static string Singular(string word) => word switch
    {
        "children" => "child",
        [.. var stem, 's'] when !stem.EndsWith('s') => stem,
        _ => word,
    };

    /// <summary>The letters of a label, in lower case and without an ending as in <c>parent_id</c> or <c>FromNodeId</c>.</summary>
    private static string Stem(string label)
    {
        string stem = string.Concat(label.Where(char.IsLetter)).ToLowerInvariant();
        stem = stem.EndsWith("id", StringComparison.Ordinal) ? stem[..^2] : stem;
        return stem.Length > 4 && (stem[^4..] is "node" or "name") ? stem[..^4] : stem;
    }

    [GeneratedRegex(@"((^|\P{L})[Ii][Dd]|\p{Ll}I[Dd])$")]
    private static partial Regex IdEnding();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d)($|[T :])")]
    private static partial Regex DateOrTime();
}
