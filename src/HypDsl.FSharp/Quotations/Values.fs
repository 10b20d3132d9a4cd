/// Evaluates the parts of a quotation that do not depend on the point.
module internal HypDsl.FSharp.Values

open System
open System.Reflection
open Microsoft.FSharp.Linq.RuntimeHelpers
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns

let private compile (expression: Expr) : obj =
    let translated =
        try
            LeafExpressionConverter.QuotationToExpression expression
        with
        | :? NotSupportedException
        | :? ArgumentException ->
            Syntax.cannotDifferentiate "A statement, a loop or a handler" "compute its value outside the expression."

    let boxed = Linq.Expressions.Expression.Convert(translated, typeof<obj>)
    Linq.Expressions.Expression.Lambda<Func<obj>>(boxed).Compile().Invoke()

/// Compiling costs about a millisecond, so the plainest forms are read directly.
let rec evaluate (expression: Expr) : obj =
    match expression with
    | Value(value, _) -> value
    | Coerce(inner, _) -> evaluate inner
    | PropertyGet(instance, property, arguments) ->
        let target = instance |> Option.map evaluate |> Option.toObj

        property.GetValue(
            target,
            BindingFlags.DoNotWrapExceptions,
            null,
            Array.ofList (List.map evaluate arguments),
            null
        )
    | _ -> compile expression

/// The value at each position from 0 to count - 1.
let tabulate<'T> (position: Var) (count: int) (expression: Expr) : 'T[] =
    compile (Expr.Lambda(position, expression))
    |> unbox<int -> 'T>
    |> Array.init count
