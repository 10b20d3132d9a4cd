using System.Text.RegularExpressions;

namespace HypDsl.Tests.Docs;

/// <summary>The README and the pages under docs.</summary>
internal static partial class Manual
{
    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order().Prepend("README.md");

    public static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    /// <summary>The C# blocks of a page, by the line that each starts on.</summary>
    public static Dictionary<int, string> CodeOf(string page)
    {
        string text = Read(page);
        return CSharpBlock().Matches(text).Select(block => block.Groups[1])
            .ToDictionary(code => text.AsSpan(0, code.Index).Count('\n') + 1, code => code.Value);
    }

    /// <summary>A page without its code, where brackets and hashes mean something else.</summary>
    public static string ProseOf(string page) => AnyBlock().Replace(Read(page), "");

    [GeneratedRegex("^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex("^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex AnyBlock();
}
