namespace HypDsl.Files;

/// <summary>
/// Notices a file that stops inside its last number. That shows only where the numbers are printed to a fixed
/// number of places, as by <c>%.6f</c> or <c>%.18e</c>.
/// </summary>
internal sealed class CutDetector
{
    // Fewer rows or places could agree by chance, in a table that someone typed.
    private const int FewestRows = 5, FewestPlaces = 5;

    private long _rows;
    private int _places;

    /// <summary>Takes the last cell of each row in turn, and says whether it has fewer places than all before it.</summary>
    public bool IsShort(ReadOnlySpan<char> cell)
    {
        int places = cell.IndexOfAny('.', ',') is >= 0 and int mark ? cell.Length - mark - 1 : 0;
        bool isShort = _rows >= FewestRows && _places >= FewestPlaces && places < _places;
        _places = _rows++ == 0 || places == _places ? places : 0;
        return isShort;
    }
}
