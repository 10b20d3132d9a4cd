namespace HypDsl.Language;

/// <summary>What a loop does to one variable: it joins the variable's earlier value with a reduction of the same kind.</summary>
internal sealed record Accumulation(Variable Total, Reduce Reduction);

// Loops whose rounds do not depend on one another.
internal sealed partial class Flattener
{
    /// <summary>Everything that a loop does, as reductions with flattened terms.</summary>
    public static IReadOnlyList<Accumulation>? Accumulations(For loop, out Obstacle? obstacle) =>
        Attempt(flattener => flattener.Accumulate(loop), loop.Span, out obstacle);

    private static Expr Combine(Expr start, Reduce reduction) => reduction.Reduction switch
    {
        Reduction.Sum => start is Constant { Value: 0 } ? reduction : new Binary(BinaryOperator.Add, start, reduction, reduction.Span),
        var extreme => new Call(extreme == Reduction.Max ? Function.Max : Function.Min, [start, reduction], reduction.Span),
    };

    private List<Accumulation> Accumulate(For loop)
    {
        if (Statement.All(loop.Body).FirstOrDefault(s => s is Return) is { } exit)
            throw Blocked(exit.Span, "the loop can end early");
        var totals = Outlives(Statement.AllInlined(loop.Body));
        var before = _values;
        var iteration = loop.Iteration.Map(Evaluate);

        // Each total stands for itself during the round, which shows what the round does to it.
        foreach (var total in totals)
            Set(total, new Read(total, loop.Span));
        Run([.. loop.Body]);
        var after = _values;
        _values = before;

        return [.. totals.Select(total =>
        {
            var found = total.Type == TypeName.Double ? Contribution(after[total], total) : null;
            if (found is not var (reduction, term) || totals.Any(other => term.Mentions(other) || loop.Expressions.Any(e => e.Mentions(other))))
                throw Blocked(loop.Span, $"'{total.Name}' carries state from one round to the next");
            return new Accumulation(total, new Reduce(reduction, iteration, null, term, loop.Span));
        })];
    }

    private static (Reduction Reduction, Expr Term)? Contribution(Expr after, Variable total) => after switch
    {
        Call { Function: Function.Max or Function.Min, Arguments: [var left, var right] } call when Is(left, total) || Is(right, total) =>
            (call.Function == Function.Max ? Reduction.Max : Reduction.Min, Is(left, total) ? right : left),
        _ => Increase(after, total) is { } increase ? (Reduction.Sum, increase) : null,
    };

    private static bool Is(Expr expression, Variable variable) => expression is Read read && read.Variable == variable;

    /// <summary>The x for which <paramref name="after"/> is total + x, if it has that form.</summary>
    private static Expr? Increase(Expr after, Variable total) => after switch
    {
        _ when Is(after, total) => new Constant(0, after.Span),
        Binary { Operator: BinaryOperator.Add or BinaryOperator.Subtract } sum when Increase(sum.Left, total) is { } left =>
            left is not Constant { Value: 0 } ? sum with { Left = left }
            : sum.Operator == BinaryOperator.Add ? sum.Right
            : new Negate(sum.Right, sum.Span),
        Binary { Operator: BinaryOperator.Add } sum when Increase(sum.Right, total) is { } right =>
            right is Constant { Value: 0 } ? sum.Left : sum with { Right = right },
        Conditional choice when Increase(choice.WhenTrue, total) is { } first && Increase(choice.WhenFalse, total) is { } second =>
            choice with { WhenTrue = first, WhenFalse = second },
        _ => null,
    };

    /// <summary>A loop that only looks for a reason to return one bool constant, as a branch on <c>Any</c>.</summary>
    private static If? AsSearch(For loop)
    {
        var exits = Statement.All(loop.Body).OfType<Return>().ToList();
        if (exits is not [{ Value: Truth found }, ..] || exits.Any(exit => exit.Value is not Truth other || other.Value != found.Value))
            return null;

        var round = new Block(TypeName.Bool, [.. Answering(loop.Body, isNested: false), Answer(false)], loop.Span);
        return new If(new Reduce(Reduction.Any, loop.Iteration, null, round, loop.Span), [exits[0]], [], loop.Span);

        Return Answer(bool value) => new(new Truth(value, loop.Span), loop.Span);

        EquatableArray<Statement> Answering(EquatableArray<Statement> statements, bool isNested) => [.. statements.Select(statement => statement switch
        {
            Return => Answer(true),
            Continue when !isNested => Answer(false),
            If branch => branch with { Then = Answering(branch.Then, isNested), Else = Answering(branch.Else, isNested) },
            For inner => inner with { Body = Answering(inner.Body, isNested: true) },
            _ => statement,
        })];
    }
}
