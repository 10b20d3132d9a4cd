/// Removes pipes, lets, lambdas and calls of reflected functions from the head of an expression.
module internal HypDsl.FSharp.Inlining

open System.Runtime.CompilerServices
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns
open Microsoft.FSharp.Quotations.DerivedPatterns
open Microsoft.FSharp.Reflection
open HypDsl.FSharp.Syntax

let apply (f: Expr) (arguments: Expr list) : Expr =
    List.fold (fun f argument -> Expr.Application(f, argument)) f arguments

/// A call lists its arguments flat, and the definition takes them in curried groups.
let rec private applyGroups (f: Expr) (groups: Var list list) (arguments: Expr list) : Expr =
    match groups, arguments with
    | [ only ] :: rest, _ when only.Type = typeof<unit> -> applyGroups (apply f [ <@@ () @@> ]) rest arguments
    | [ _ ] :: rest, argument :: others -> applyGroups (apply f [ argument ]) rest others
    | group :: rest, _ :: _ ->
        let taken, others = List.splitAt group.Length arguments
        applyGroups (apply f [ Expr.NewTuple taken ]) rest others
    | _ -> f

let private (|Reflected|_|) (expression: Expr) : Expr option =
    let call instance arguments definition =
        match definition with
        | Lambdas(groups, _) -> Some(applyGroups definition groups (Option.toList instance @ arguments))
        | _ -> Some definition

    match expression with
    | Call(instance, MethodWithReflectedDefinition definition, arguments) -> call instance arguments definition
    // A generic inline function is reflected in the form that takes its operators as leading arguments.
    | CallWithWitnesses(None, _, MethodWithReflectedDefinition definition, witnesses, arguments) ->
        call None (witnesses @ arguments) definition
    | PropertyGet(None, PropertyGetterWithReflectedDefinition definition, []) -> Some definition
    | _ -> None

let private isFunction (expression: Expr) : bool = FSharpType.IsFunction expression.Type

/// `share` reads a float that depends on the point once, for all its uses.
let rec reduce (share: Scope -> Expr -> Expr) (scope: Scope) (expression: Expr) : Expr =
    let again = reduce share scope

    if not (RuntimeHelpers.TryEnsureSufficientExecutionStack()) || scope.Fuel.Value < 0 then
        cannotDifferentiate "This recursion" "its depth must be modest, and must not depend on the point."

    match expression with
    | _ when not (scope.DependsOnPoint expression || isFunction expression) -> expression
    | Coerce(inner, _) -> again inner
    | Core("op_PipeRight", [ x; f ])
    | Core("op_PipeLeft", [ f; x ]) -> again (apply f [ x ])
    | Core("op_PipeRight2", [ x; y; f ]) -> again (apply f [ x; y ])
    | Application(f, x) ->
        match again f with
        | Lambda(variable, body) -> again (Expr.Let(variable, x, body))
        | Core("op_ComposeRight", [ first; second ])
        | Core("op_ComposeLeft", [ second; first ]) -> again (apply second [ apply first [ x ] ])
        | opaque -> apply opaque [ x ]
    | Let(variable, value, body) when not variable.IsMutable ->
        let value =
            match value with
            | TupleGet _ -> again value
            | _ -> value

        let bound =
            if isFunction value then
                value
            elif scope.IsKnown value then
                Expr.Value(Values.evaluate value, value.Type)
            elif value.Type = typeof<float> && scope.DependsOnPoint value then
                share scope value
            else
                value

        again (substitute variable bound body)
    | IfThenElse(test, whenTrue, whenFalse) when scope.IsKnown test ->
        again (if scope.Evaluate test then whenTrue else whenFalse)
    | TupleGet(tuple, index) ->
        match again tuple with
        | NewTuple parts -> again parts[index]
        | _ -> expression
    | Reflected body ->
        scope.Fuel.Value <- scope.Fuel.Value - 1
        again body
    | _ -> expression
