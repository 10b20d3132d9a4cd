using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HypDsl.Language;

// Declarations, branches, loops and jumps.
internal sealed partial class BodyReader
{
    private EquatableArray<Statement> ReadStatements(params IEnumerable<IOperation?> operations)
    {
        var statements = new List<Statement>();
        foreach (var operation in operations.OfType<IOperation>())
            ReadStatement(operation, statements);
        return [.. statements];
    }

    private void ReadStatement(IOperation operation, List<Statement> statements)
    {
        Descend();
        var span = SourceSpan.Of(operation);
        switch (operation)
        {
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            case IBlockOperation block:
                statements.AddRange(ReadStatements(block.Operations));
                RepeatCalledFunctions(block, statements);
                break;
            case IVariableDeclarationGroupOperation group when group.Declarations.SelectMany(d => d.Declarators).All(d => !d.Symbol.IsRef):
                foreach (var declarator in group.Declarations.SelectMany(d => d.Declarators).Where(d => !d.Symbol.IsConst))
                {
                    var value = declarator.Initializer is null ? null : ReadOrPoint(declarator.Initializer.Value);
                    Introduce(declarator.Symbol, declarator.Symbol.Type, value, SourceSpan.Of(declarator), statements);
                }

                break;
            case IExpressionStatementOperation { Operation: var effect }:
                ReadEffect(effect, statements);
                break;
            case IConditionalOperation branch:
                statements.Add(new If(Read(branch.Condition), ReadStatements(branch.WhenTrue), ReadStatements(branch.WhenFalse), span));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                statements.Add(new Return(exit.ReturnedValue is null ? null : Read(exit.ReturnedValue), span));
                break;
            case IBranchOperation { BranchKind: not BranchKind.GoTo } jump:
                if (jump.GetCorrespondingOperation() is ISwitchOperation)
                    Refuse(jump, Advice.BreakInSwitch);
                statements.Add(jump.BranchKind == BranchKind.Break ? new Break(span) : new Continue(span));
                break;
            case ILoopOperation loop:
                ReadLoop(loop, statements);
                break;
            case ISwitchOperation choice when Frame.Touches(choice) || JumpsOut(choice):
                ReadSwitch(choice, statements);
                break;
            default:
                if (Frame.Touches(operation) || JumpsOut(operation))
                    Refuse(operation);
                else
                    statements.Add(ReadVerbatim(operation.Syntax, operation.Syntax is StatementSyntax ? "" : ";"));
                break;
        }

        _depth--;
    }

    private static bool JumpsOut(IOperation statement) =>
        statement.Syntax.DescendantNodesAndSelf(node => node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax))
            .Any(node => node is ReturnStatementSyntax or YieldStatementSyntax or GotoStatementSyntax or LabeledStatementSyntax)
        || statement.Descendants().OfType<IBranchOperation>()
            .Any(jump => jump.GetCorrespondingOperation() is { } target && !statement.Syntax.Span.Contains(target.Syntax.Span));

    private Verbatim ReadVerbatim(SyntaxNode syntax, string terminator)
    {
        var span = SourceSpan.Of(syntax);
        return new Verbatim(Code(TypeName.Void, span, syntax, terminator) with { Purity = Purity.Effectful }, span);
    }

    private void RepeatCalledFunctions(IBlockOperation block, List<Statement> statements)
    {
        // Repeating one function can show that another is needed.
        var waiting = block.Operations.OfType<ILocalFunctionOperation>().ToList();
        while (waiting.Find(function => Frame.CalledFunctions.ContainsKey(function.Symbol)) is { } needed)
        {
            waiting.Remove(needed);
            statements.Add(ReadVerbatim(needed.Syntax, ""));
        }

        foreach (var function in block.Operations.OfType<ILocalFunctionOperation>())
            Frame.CalledFunctions.Remove(function.Symbol);
    }

    private void ReadLoop(ILoopOperation loop, List<Statement> statements)
    {
        var span = SourceSpan.Of(loop);
        switch (loop)
        {
            case IForEachLoopOperation each:
                statements.Add(ReadForEach(each, span, statements));
                break;
            case IForLoopOperation counted when ReadCounting(counted) is { } range:
                statements.Add(new For(range, ReadStatements(counted.Body), span));
                break;
            case IForLoopOperation general:
                statements.AddRange(ReadStatements(general.Before));
                var condition = general.Condition is null ? new Truth(true, span) : Read(general.Condition);
                statements.Add(new While(condition, ReadStatements(general.Body), ReadStatements(general.AtLoopBottom), span));
                break;
            case IWhileLoopOperation { ConditionIsTop: true, Condition: { } test }:
                statements.Add(new While(Read(test), ReadStatements(loop.Body), [], span));
                break;
            case IWhileLoopOperation { Condition: { } test }:
                statements.Add(new While(new Truth(true, span), ReadStatements(loop.Body), [new If(new Not(Read(test), span), [new Break(span)], [], span)], span));
                break;
        }
    }

    private For ReadForEach(IForEachLoopOperation loop, SourceSpan span, List<Statement> setup)
    {
        var sequence = ReadSequence(loop.Collection, NewIndex(), setup);
        var body = new List<Statement>();
        if (sequence.Filter is not null)
            body.Add(new If(new Not(sequence.Filter(), span), [new Continue(span)], [], span));

        var item = sequence.Item();
        var itemSpan = SourceSpan.Of(loop.LoopControlVariable);
        if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: { IsRef: false } symbol })
        {
            var type = _context.NameOf(symbol.Type, itemSpan);
            bool converts = type != item.Type && type != TypeName.Inferred;
            Introduce(symbol, symbol.Type, converts ? Code(type, itemSpan, $"(({type})", item, ")") : item, itemSpan, body);
        }
        else if (loop.Syntax is ForEachVariableStatementSyntax parts)
        {
            body.Add(new Verbatim(Code(TypeName.Void, itemSpan, parts.Variable, " = ", item, ";"), itemSpan));
        }
        else
        {
            Refuse(loop.LoopControlVariable);
        }

        ReadStatement(loop.Body, body);
        return new For(sequence.Iteration, [.. body], span);
    }

    /// <summary>Reads the head of <c>for (int i = start; i &lt; end; i++)</c>, if that is the loop's form and nothing else moves i.</summary>
    private Counting? ReadCounting(IForLoopOperation loop)
    {
        if (loop is not
            {
                Before: [IVariableDeclarationGroupOperation { Declarations: [{ Declarators: [{ Symbol: var counter, Initializer.Value: var start }] }] }],
                Condition: IBinaryOperation { OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual } test,
                AtLoopBottom: [IExpressionStatementOperation { Operation: var step }],
            })
            return null;

        bool IsCounter(IOperation operation) => SymbolEqualityComparer.Default.Equals(operation.NamedVariable(), counter);
        bool stepsByOne = step is IIncrementOrDecrementOperation { Kind: OperationKind.Increment } increment && IsCounter(increment.Target)
            || step is ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add, Value.ConstantValue.Value: 1 } sum && IsCounter(sum.Target);
        if (counter.Type.SpecialType != SpecialType.System_Int32 || !stepsByOne || !IsCounter(test.LeftOperand)
            || test.RightOperand.DescendantsAndSelf().Any(IsCounter) || Frame.Touches(test)
            || loop.Body.Descendants().Any(operation => IsCounter(operation) && Activity.IsWritten(operation)))
            return null;

        var (first, end) = (Read(start), Read(test.RightOperand));
        Frame.Reassigned.Remove(counter);
        var index = _context.Declare(counter, counter.Type, first.Span);
        return new Counting(index, first, test.OperatorKind == BinaryOperatorKind.LessThan ? end : Code(TypeName.Int, end.Span, "(", end, " + 1)"));
    }
}
