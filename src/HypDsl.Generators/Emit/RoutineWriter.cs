using HypDsl.Compiler;
using HypDsl.Language;
using static HypDsl.Language.CSharp;

namespace HypDsl.Generators;

/// <summary>Writes a routine as a method, with the structs for its terms beside it.</summary>
internal sealed class RoutineWriter(CodeWriter code)
{
    private const string Services = "global::System.Runtime.CompilerServices";

    /// <summary>Writes the routine among the members of the user's type. The header is its modifiers, return type and name.</summary>
    public static void Write(CodeWriter code, string header, Routine routine)
    {
        var writer = new RoutineWriter(code);
        writer.WriteBlock($"{header}({Declare(routine.Parameters)})", routine.Statements);
        foreach (var term in routine.Terms)
            writer.Write(term);
    }

    /// <summary>Writes statements into a method that is open.</summary>
    public static void Write(CodeWriter code, IEnumerable<Statement> statements)
    {
        var writer = new RoutineWriter(code);
        foreach (var statement in statements)
            writer.Write(statement);
    }

    /// <summary>Writes a routine from <see cref="Routines.Tracing"/>.</summary>
    public static void WriteTracing(CodeWriter code, string modifiers, string name, Routine routine)
    {
        code.Line();
        code.Line("// The same value again, recorded with its second derivatives and its kinks.");
        Write(code, $"{modifiers}{Runtime}Traced {name}", routine);
    }

    /// <summary>Writes a method that takes a cloud and numbers, and answers from their space and layout alone.</summary>
    public static void WriteLayoutQuery(
        CodeWriter code, string header, Body body, Expr answer, EquatableArray<Statement> guards = default)
    {
        var (start, numbers) = (body.Layout!.Start, new Variable(new NameScope(body.Names).Fresh("startNumbers"), DataType.Numbers));
        Let[] facts = [new(body.Space, Measures.Space.Of(start)), new(body.Layout.NumberCount, Arrays.Count.Of(numbers))];
        Write(code, header, new Routine([start, numbers], Routines.WithNeeded(facts, [.. guards, new Return(answer)])));
        code.Line();
    }

    /// <summary>The line that starts a loop.</summary>
    public static string Header(Iteration iteration)
    {
        string item = Name(iteration.Variable.Name);
        return iteration is Counting range
            ? $"for (int {item} = {Print(range.Start)}; {Print(range.Variable < range.End)}; {item}++)"
            : $"foreach (var {item} in {Print(((Enumerating)iteration).Source)})";
    }

    private static string Declare(IEnumerable<Variable> variables) =>
        string.Join(", ", variables.Select(variable => $"{Print(variable.Type)} {Name(variable.Name)}"));

    private static string Line(Statement statement) => statement switch
    {
        Comment comment => "// " + comment.Text,
        Let { IsDisposed: true } let => $"using var {Name(let.Variable.Name)} = {Print(let.Value!)};",
        Let let => $"{Declare([let.Variable])} = {(let.Value is null ? "default" : Print(let.Value))};",
        Assign { Value: Apply { Primitive.Target: { Form: Form.Infix, Name: var symbol }, Operands: [var old, var change] } } update
            when old.Is(update.Variable) => $"{Print(old)} {symbol}= {Print(change)};",
        Assign assign => $"{Name(assign.Variable.Name)} = {Print(assign.Value)};",
        Do { Value: Opaque verbatim } => Print(verbatim),
        Do effect => Print(effect.Value) + ";",
        Return exit => $"return {Print(exit.Value!)};",
        Goto jump => $"goto {jump.Label};",
        Label label => $"{label.Name}:;",
        Break => "break;",
        _ => "continue;",
    };

    private void Write(PassTerm term)
    {
        code.Line();
        code.Line($"/// <summary>What one point gives to <c>{CodeWriter.Xml(term.Source.Comment)}</c>.</summary>");
        string fields = term.Fields.Count == 0 ? "" : $"({Declare(term.Fields)})";
        using var block = code.Block($"private readonly struct {term.Name}{fields} : {Runtime}IPassTerm");
        code.Line($"public static bool UsesDistance => {Print(Literal.Of(term.UsesDistance))};");
        code.Line($"public static int SharedCount => {Print(Literal.Of(term.SharedCount))};");
        code.Line($"public static bool MayLeaveRange => {Print(Literal.Of(term.MayLeaveRange))};");
        code.Line();
        code.Line($"[{Services}.MethodImpl({Services}.MethodImplOptions.AggressiveInlining)]");
        string inputs = Declare([PassTerm.Index, PassTerm.Distance, PassTerm.Inner, PassTerm.Slopes]);
        code.Line($"public TLanes Evaluate<TLanes>({inputs}, out {Declare([PassTerm.ByDistance])}, out {Declare([PassTerm.ByInner])})");
        WriteBlock($"    where TLanes : struct, {Runtime}ILanes<TLanes>", term.Statements);
    }

    private void WriteBlock(string header, IEnumerable<Statement> statements)
    {
        using var block = code.Block(header);
        foreach (var statement in statements)
            Write(statement);
    }

    private void Write(Statement statement)
    {
        switch (statement)
        {
            case If { Then: [(Return or Break or Continue or Goto) and var jump], Else: [] } branch:
                code.Line($"if ({Print(branch.Test)})");
                code.Line("    " + Line(jump));
                if (jump is Return)
                    code.Line();
                break;
            case If branch:
                WriteBlock($"if ({Print(branch.Test)})", branch.Then);
                if (branch.Else.Count > 0)
                    WriteBlock("else", branch.Else);
                break;
            case For loop:
                WriteBlock(Header(loop.Iteration), loop.Body);
                break;
            case While loop:
                WriteBlock($"while ({Print(loop.Test)})", loop.Body);
                break;
            case Switch choice:
                using (code.Block($"switch ({Print(choice.Value)}) // Which part of the loop ran."))
                {
                    for (int number = choice.Cases.Count - 1; number >= 0; number--)
                        WriteBlock($"case {LiteralText.Of(number)}:", [.. choice.Cases[number], new Break()]);
                }

                break;
            default:
                code.Line(Line(statement));
                break;
        }
    }
}
