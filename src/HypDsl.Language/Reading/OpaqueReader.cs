using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HypDsl.Language;

/// <summary>
/// Copies code that does not touch p, token by token, so that it means the same in the generated file:
/// every name is qualified, every variable becomes an operand, and every declared name is made unique.
/// </summary>
internal sealed class OpaqueReader(ReadingContext context)
{
    private readonly StringBuilder _text = new();
    private readonly List<Expr> _operands = [];
    private readonly HashSet<ISymbol> _declared = new(SymbolEqualityComparer.Default);
    private Purity _purity = Purity.Pure;

    private Frame Frame => context.Frame;

    /// <summary>Joins parts, each of them text, an <see cref="Expr"/> or syntax.</summary>
    public static Opaque Join(ReadingContext context, TypeName type, SourceSpan span, params object[] parts)
    {
        var reader = new OpaqueReader(context);
        foreach (object part in parts)
        {
            if (part is SyntaxNode syntax)
                reader.Copy(syntax);
            else
                reader._text.Append(part is Expr operand ? reader.Hole(operand) : part);
        }

        return new Opaque(reader._text.ToString(), [.. reader._operands], type, span) { Purity = reader._purity };
    }

    private string Hole(Expr operand)
    {
        _operands.Add(operand);
        return Opaque.Hole(_operands.Count - 1);
    }

    private void Copy(SyntaxNode code)
    {
        Survey(code);
        var interpolatedEnds = code.DescendantNodes().OfType<InterpolationSyntax>().Select(hole => hole.Expression.Span.End).ToList();
        int copiedTo = 0;
        foreach (var token in code.DescendantTokens().Where(token => token.SpanStart >= copiedTo))
        {
            if (copiedTo > 0 && token.SpanStart > copiedTo)
                _text.Append(' ');

            var (text, whole) = Translate(token);
            copiedTo = whole?.Span.End ?? token.Span.End;
            _text.Append(text);

            // In an interpolated string, 'global::' would start a format specifier unless it is in parentheses.
            if (token.Parent is InterpolationSyntax && token.IsKind(SyntaxKind.OpenBraceToken))
                _text.Append('(');
            else if (interpolatedEnds.Contains(copiedTo))
                _text.Append(')');
        }
    }

    /// <summary>Notes the effects of the code and the extension methods that it needs in scope.</summary>
    private void Survey(SyntaxNode code)
    {
        if (code.DescendantNodesAndSelf().Any(HasEffect))
            _purity = Purity.Effectful;
        var root = code.DescendantNodesAndSelf().Select(node => Frame.Model.GetOperation(node, context.Cancellation)).FirstOrDefault(o => o is not null);
        foreach (var operation in root.DescendantsAndSelf())
        {
            var member = (operation as IInvocationOperation)?.TargetMethod ?? (operation as IMemberReferenceOperation)?.Member;
            var home = member is IMethodSymbol { IsExtensionMethod: true } ? member.ContainingType
                : member?.ContainingType is { CanBeReferencedByName: false, ContainingType: { IsStatic: true } extensions } ? extensions
                : null;
            if (home is not null)
                context.Imports.Add(context.NameOf(home, SourceSpan.Of(operation)).Text);
            if (_purity == Purity.Pure && operation is IInvocationOperation { TargetMethod: var called } && (!called.IsStatic || called.Locations.Any(l => l.IsInSource)))
                _purity = Purity.Calling;
            if (operation is IObjectCreationOperation { Constructor: { } constructor })
                Require(constructor, operation.Syntax);
        }
    }

    private static bool HasEffect(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax => node.Parent is not InitializerExpressionSyntax,
        ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
        SingleVariableDesignationSyntax => true,
        _ => node.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression
            or SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression,
    };

    /// <summary>The text for a token, and the larger piece of syntax that the text stands for, if there is one.</summary>
    private (string Text, SyntaxNode? Whole) Translate(SyntaxToken token) => token.Parent switch
    {
        IdentifierNameSyntax { Parent: AliasQualifiedNameSyntax qualified } alias when qualified.Alias == alias =>
            (Qualify(Frame.Model.GetSymbolInfo(qualified).Symbol, qualified) ?? qualified.ToString(), qualified),
        SimpleNameSyntax name when Translate(name) is var (text, whole) => (whole is null ? InferredLabel(name) + text : text, whole),
        ThisExpressionSyntax => (Receiver(), null),
        BaseExpressionSyntax access when !IsOwnInstance(Frame.Method.ContainingType) => (Refuse(access, Frame.Method.ContainingType.BaseType!), null),
        LiteralExpressionSyntax when token.Value is string text && !token.Text.EndsWith("u8", StringComparison.OrdinalIgnoreCase) => (Literal.Of(text), null),
        { } parent when token.IsKind(SyntaxKind.IdentifierToken) => (NameOfDeclared(Frame.Model.GetDeclaredSymbol(parent), parent) ?? token.Text, null),
        _ => (token.Text, null),
    };

    private (string Text, SyntaxNode? Whole) Translate(SimpleNameSyntax name)
    {
        string text = name.Identifier.Text;
        if (text == "nameof" && name.Parent is InvocationExpressionSyntax call && Frame.Model.GetConstantValue(call).Value is string spelt)
            return (Literal.Of(spelt), call);

        var symbol = Frame.Model.GetSymbolInfo(name, context.Cancellation).Symbol;
        if (symbol is null || name.IsVar)
            return (text, null);
        if (name.Parent is NameColonSyntax)
            return (_declared.Contains(symbol) ? ((Read)Frame.Find(symbol)!).Variable.Name : text, null);
        if (IsQualified(name))
        {
            Require(symbol, name);
            return (text, null);
        }

        return symbol switch
        {
            ILocalSymbol { HasConstantValue: true } constant => (Fold(constant.ConstantValue, constant.Type, name), null),
            IFieldSymbol { HasConstantValue: true } constant when !context.CanSee(constant) => (Fold(constant.ConstantValue, constant.Type, name), null),
            ILocalSymbol or IParameterSymbol or IRangeVariableSymbol => TranslateVariable(symbol, name),
            IMethodSymbol { MethodKind: MethodKind.LocalFunction } function => (NameOfDeclared(function.OriginalDefinition, name)!, null),
            INamespaceOrTypeSymbol => (Qualify(symbol, name) ?? text, name),
            IFieldSymbol or IPropertySymbol or IMethodSymbol or IEventSymbol => ($"{HomeOf(symbol, name)}.{text}", null),
            _ => (text, null),
        };
    }

    /// <summary>Spells out the member name that C# takes from a variable, which may be about to get another.</summary>
    private string InferredLabel(SimpleNameSyntax name) => name.Parent switch
    {
        AnonymousObjectMemberDeclaratorSyntax { NameEquals: null } => $"{name.Identifier.Text} = ",
        ArgumentSyntax { NameColon: null, Parent: TupleExpressionSyntax tuple }
            when Frame.Model.GetOperation(tuple) is ITupleOperation { NaturalType: INamedTypeSymbol type } operation
            && !Activity.IsWritten(operation)
            && type.TupleElements.Any(element => element.Name == name.Identifier.ValueText) => $"{name.Identifier.Text}: ",
        _ => "",
    };

    private static bool IsQualified(SimpleNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Name == name,
        QualifiedNameSyntax qualified => qualified.Right == name,
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax list } assignment =>
            assignment.Left == name && list.Kind() is SyntaxKind.ObjectInitializerExpression or SyntaxKind.WithInitializerExpression,
        var parent => parent is MemberBindingExpressionSyntax or NameEqualsSyntax,
    } || name.Ancestors().TakeWhile(node => node is ExpressionSyntax or ExpressionColonSyntax).Any(node => node is ExpressionColonSyntax);

    private (string Text, SyntaxNode? Whole) TranslateVariable(ISymbol symbol, SimpleNameSyntax name) => Frame.Find(symbol) switch
    {
        // Code that does not touch p can mention it only as p.Space.
        ThePoint => (Hole(new SpaceOfPoint(context.SpaceName, SourceSpan.Of(name.Parent!))), name.Parent),
        Read read when _declared.Contains(symbol) => (read.Variable.Name, null),
        Read read => (Hole(read with { Span = SourceSpan.Of(name) }), null),
        _ when symbol.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } =>
            (IsOwnInstance(symbol.ContainingType) ? name.Identifier.Text : Refuse(name, symbol), null),
        _ => (name.Identifier.Text, null),
    };

    private string? NameOfDeclared(ISymbol? symbol, SyntaxNode declaration)
    {
        if (symbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction })
        {
            // The variables that it captures are not among the operands, so the call cannot be moved.
            _purity = Purity.Effectful;
            return Frame.CalledFunctions.TryGetValue(symbol, out string? known) ? known : Frame.CalledFunctions[symbol] = context.Names.Fresh(symbol.Name);
        }

        if (symbol is not (ILocalSymbol or IParameterSymbol or IRangeVariableSymbol))
            return null;
        _declared.Add(symbol);
        var type = (symbol as ILocalSymbol)?.Type ?? context.Compilation.ObjectType;
        return context.Declare(symbol, type, SourceSpan.Of(declaration)).Name;
    }

    private string? Qualify(ISymbol? symbol, SyntaxNode use) => symbol switch
    {
        ITypeSymbol type => context.NameOf(type, SourceSpan.Of(use)).Text,
        INamespaceSymbol space => space.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
        _ => null,
    };

    private string HomeOf(ISymbol member, SimpleNameSyntax name)
    {
        if (!Require(member, name))
            return "";
        if (member.IsStatic)
            return context.NameOf(member.ContainingType, SourceSpan.Of(name)).Text;

        // In a helper inherited from a base class, 'this.name' would find a member of the declaration that hides the base's.
        bool isHidden = Frame.Receiver is null
            && !IsOwnInstance(Frame.Method.ContainingType)
            && context.Owner.GetMembers(member.Name).Any(own => !own.IsOverride);
        return isHidden ? Refuse(name, member) : Receiver();
    }

    private string Receiver() => Frame.Receiver is null ? "this" : Hole(Frame.Receiver);

    private bool IsOwnInstance(INamedTypeSymbol type) =>
        Frame.Receiver is null && SymbolEqualityComparer.Default.Equals(type.OriginalDefinition, context.Owner.OriginalDefinition);

    private string Fold(object? value, ITypeSymbol type, SyntaxNode use) => Literal.Of(value, context.NameOf(type, SourceSpan.Of(use)));

    private bool Require(ISymbol symbol, SyntaxNode use)
    {
        if (TypeDeclarationReader.IsGenerated(symbol))
            context.Refuse(SourceSpan.Of(use), Advice.Generated);
        else if (symbol is INamespaceSymbol || context.CanSee(symbol))
            return true;
        else
            Refuse(use, symbol);
        return false;
    }

    private string Refuse(SyntaxNode use, ISymbol symbol)
    {
        context.Refuse(SourceSpan.Of(use), Advice.Inaccessible(symbol, context.Owner));
        return "";
    }
}
