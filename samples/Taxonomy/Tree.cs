namespace Taxonomy;

/// <summary>Concepts by name, each but the root with one parent.</summary>
internal sealed class Tree(Dictionary<string, string> parents)
{
    /// <summary>Reads lines of <c>name,parent</c> after a header.</summary>
    public static Tree Load(string path) =>
        new(File.ReadLines(path).Skip(1).Select(line => line.Split(',')).ToDictionary(row => row[0], row => row[1]));

    public string? ParentOf(string concept) => parents.GetValueOrDefault(concept);

    public IEnumerable<string> ChildrenOf(string concept) => parents.Where(link => link.Value == concept).Select(link => link.Key);

    /// <summary>The number of links between two concepts that have been given by their <see cref="Lineage"/>.</summary>
    public static int Steps(string[] first, string[] second) =>
        first.Length + second.Length - 2 * first.AsSpan().CommonPrefixLength(second);

    public int Steps(string first, string second) => Steps(Lineage(first), Lineage(second));

    /// <summary>The concepts from the root down to this one.</summary>
    public string[] Lineage(string concept) => ParentOf(concept) is { } parent ? [.. Lineage(parent), concept] : [concept];
}
