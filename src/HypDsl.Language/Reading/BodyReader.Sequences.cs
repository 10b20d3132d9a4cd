using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HypDsl.Language;

// Collections, and the LINQ methods that walk and fold them.
internal sealed partial class BodyReader
{
    /// <summary>
    /// How to walk a collection. Each call of <c>Item</c> or <c>Filter</c> reads the lambdas again, with variables of its own.
    /// </summary>
    private sealed record Sequence(Iteration Iteration, Func<Expr> Item, Func<Expr>? Filter = null);

    private Expr ReadReduction(IInvocationOperation call, SourceSpan span)
    {
        bool hasFunction = call.Arguments is [_, { Parameter.Type.TypeKind: TypeKind.Delegate }];
        if (!Enum.TryParse(call.TargetMethod.Name, out Reduction reduction) || call.Arguments.Length > 1 && !hasFunction)
            return Refuse(call, Advice.Collection);
        bool isLogical = reduction is Reduction.All or Reduction.Any;
        if (isLogical ? !hasFunction : call.Type?.SpecialType != SpecialType.System_Double || !HasDoubleTerms(call))
            return Refuse(call, "its terms must be doubles");

        var setup = new List<Statement>();
        var sequence = ReadSequence(call.Argument(0), NewIndex(), setup);
        var filter = sequence.Filter?.Invoke();
        var term = hasFunction ? Apply(call.Argument(1), sequence.Item()) : sequence.Item();
        return After(setup, new Reduce(reduction, sequence.Iteration, filter, term, span));
    }

    // An average of ints is a double too.
    private static bool HasDoubleTerms(IInvocationOperation call) =>
        call.TargetMethod.Parameters.Last().Type is INamedTypeSymbol { TypeArguments: [.., var term] } && term.Is("double");

    private Variable NewIndex() => new(_context.Names.Fresh("index"), TypeName.Int);

    private Sequence ReadSequence(IOperation source, Variable index, List<Statement> setup)
    {
        source = source.Unconverted() is IConversionOperation { IsImplicit: true, Operand.Type.IsValueType: true } boxing
            ? boxing.Operand
            : source.Unconverted();
        var span = SourceSpan.Of(source);
        var position = new Read(index, span);
        if (source is IInvocationOperation call && call.TargetMethod.IsLinq() && ReadQuery(call, position, setup) is { } query)
            return query;

        var collection = Hold(Frame.Touches(source) ? Refuse(source, Advice.Collection) : Read(source), "items", setup);
        var itemType = _context.NameOf(ItemType(source.Type), span);
        if (CountProperty(source.Type) is not { } count)
        {
            var item = new Variable(_context.Names.Fresh("item"), itemType);
            return new Sequence(new Enumerating(item, collection), () => new Read(item, span));
        }

        return new Sequence(
            new Counting(index, new Integer(0, span), Code(TypeName.Int, span, collection, "." + count)),
            () => ItemOf(collection, position, itemType, span));
    }

    private static Expr ItemOf(Expr collection, Expr index, TypeName type, SourceSpan span) =>
        collection.Type == TypeName.Cloud
            ? new CloudPoint(collection, index, span)
            : new Opaque(Opaque.Element, [collection, index], type, span);

    /// <summary>
    /// Walks <c>xs.Zip(ys)</c> or <c>xs.Index()</c> without making the pairs, or gives null for any other collection.
    /// </summary>
    private (Iteration Iteration, Expr[] Parts)? ReadPairs(IOperation source, List<Statement> setup)
    {
        if (source.Unconverted() is not IInvocationOperation { TargetMethod.Name: "Zip" or "Index", Arguments.Length: <= 2 } call
            || !call.TargetMethod.IsLinq() || !call.Arguments.All(argument => IsIndexed(argument.Value)))
            return null;
        var index = NewIndex();
        var first = ReadSequence(call.Argument(0), index, setup);
        if (call.Arguments.Length == 1)
            return (first.Iteration, [new Read(index, SourceSpan.Of(source)), first.Item()]);
        var second = ReadSequence(call.Argument(1), index, setup);
        return (Shorter(first, second), [first.Item(), second.Item()]);
    }

    private Counting Shorter(Sequence first, Sequence second)
    {
        var (left, right) = ((Counting)first.Iteration, (Counting)second.Iteration);
        return left with { End = Code(TypeName.Int, left.End.Span, "int.Min(", left.End, ", ", right.End, ")") };
    }

    private Sequence? ReadQuery(IInvocationOperation call, Read position, List<Statement> setup)
    {
        var (name, span) = (call.TargetMethod.Name, position.Span);
        if (name == "Range")
        {
            var start = Hold(Read(call.Argument(0)), "start", setup);
            var range = new Counting(position.Variable, new Integer(0, span), Hold(Read(call.Argument(1)), "count", setup));
            return new Sequence(
                range, () => start is Integer { Value: 0 } ? position : Code(TypeName.Int, span, "(", start, " + ", position, ")"));
        }

        if (name is not ("Select" or "Where" or "Zip")
            || call.TargetMethod.Parameters.Last().Type is not INamedTypeSymbol { DelegateInvokeMethod: { } signature })
            return null;
        var function = call.Argument(call.Arguments.Length - 1);
        if (signature.Parameters.Length == 2 && !call.Arguments.Where(a => a.Value != function).All(a => IsIndexed(a.Value)))
            return null;

        var first = ReadSequence(call.Argument(0), position.Variable, setup);
        Expr Applied() => Apply(function, first.Item(), position);
        Expr Both(Expr left, Expr right) => new Logical(Connective.And, left, right, span);
        if (name == "Select")
            return first with { Item = Applied };
        if (name == "Where")
            return first with { Filter = first.Filter is not { } earlier ? Applied : () => Both(earlier(), Applied()) };

        var second = ReadSequence(call.Argument(1), position.Variable, setup);
        return new Sequence(Shorter(first, second), () => Apply(function, first.Item(), second.Item()));
    }

    /// <summary>Whether the round's index is also the item's position in the collection.</summary>
    private static bool IsIndexed(IOperation source) => source.Unconverted() switch
    {
        IInvocationOperation { TargetMethod.Name: "Range" } call when call.TargetMethod.IsLinq() => true,
        IInvocationOperation { TargetMethod.Name: "Select" } call when call.TargetMethod.IsLinq() => IsIndexed(call.Argument(0)),
        var collection => CountProperty(collection.Type) is not null,
    };

    private static string? CountProperty(ITypeSymbol? type) => type?.OriginalDefinition.FullName() switch
    {
        _ when type is IArrayTypeSymbol { Rank: 1 } => "Length",
        "System.Span<T>" or "System.ReadOnlySpan<T>" or "System.Collections.Immutable.ImmutableArray<T>" => "Length",
        "HypDsl.PointCloud" or "System.Collections.Generic.List<T>" or "System.Collections.Generic.IList<T>"
            or "System.Collections.Generic.IReadOnlyList<T>" => "Count",
        _ => null,
    };

    private static ITypeSymbol? ItemType(ITypeSymbol? collection) => collection switch
    {
        IArrayTypeSymbol array => array.ElementType,
        INamedTypeSymbol { TypeArguments: [var item] } when CountProperty(collection) is not null => item,
        _ => collection?.AllInterfaces.Append(collection).OfType<INamedTypeSymbol>()
            .FirstOrDefault(face => face.OriginalDefinition.Is("System.Collections.Generic.IEnumerable<T>"))?.TypeArguments[0],
    };
}
