/// Patterns over quotations, and the refusal of what has no derivative.
module internal HypDsl.FSharp.Syntax

open System.Reflection
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns

/// A call by its declaring type, its compiled name and its arguments, the instance first.
let (|Method|_|) (expression: Expr) : (string * string * Expr list) option =
    match expression with
    | Call(instance, method, arguments) ->
        Some(method.DeclaringType.FullName, method.Name, Option.toList instance @ arguments)
    | _ -> None

let (|Core|_|) (expression: Expr) : (string * Expr list) option =
    match expression with
    | Method("Microsoft.FSharp.Core.Operators", name, arguments) -> Some(name, arguments)
    | _ -> None

/// A function of the Seq, List or Array module.
let (|Collection|_|) (expression: Expr) : (string * Expr list) option =
    match expression with
    | Method(("Microsoft.FSharp.Collections.SeqModule" | "Microsoft.FSharp.Collections.ListModule" | "Microsoft.FSharp.Collections.ArrayModule"),
             name,
             arguments) -> Some(name, arguments)
    | _ -> None

let mentions (variable: Var) (expression: Expr) : bool =
    expression.GetFreeVars() |> Seq.contains variable

let substitute (variable: Var) (value: Expr) (body: Expr) : Expr =
    body.Substitute(fun other -> if other = variable then Some value else None)

let cannotDifferentiate (what: string) (advice: string) : 'T =
    Refusal.raise "HYP006" $"{what} cannot be differentiated: {advice}"

let private sourceName (method: MethodInfo) : string =
    match method.GetCustomAttribute<CompilationSourceNameAttribute>() with
    | attribute when isNull (box attribute) -> method.Name
    | attribute -> attribute.SourceName

let rec refuse (expression: Expr) : 'T =
    let reflect =
        "define it in a module and mark it [<ReflectedDefinition>], so that its body can be read."

    match expression with
    | Method(_, "GetArray", _) ->
        cannotDifferentiate "An array element" "neither the array nor the index may depend on the point."
    | Method(owner, _, _) & Call(_, method, _) when
        owner.StartsWith "Microsoft."
        || owner.StartsWith "System."
        || owner = "HypDsl.Hyp"
        ->
        cannotDifferentiate
            $"'{sourceName method}'"
            "it is not among the supported operations, and here it depends on the point."
    | Call(_, method, _) -> cannotDifferentiate $"The function '{method.Name}'" reflect
    | Application(ValueWithName(_, _, name), _) -> cannotDifferentiate $"The function '{name}'" reflect
    | Application(PropertyGet(_, property, _), _) -> cannotDifferentiate $"The function '{property.Name}'" reflect
    | Application(Application _ as inner, _) -> refuse inner
    | Application _ -> cannotDifferentiate "A function value" reflect
    | PropertyGet(_, property, _) ->
        cannotDifferentiate $"'{property.Name}'" "read the point with p[i], p.Time or a distance."
    | Let _
    | Sequential _
    | ForIntegerRangeLoop _
    | WhileLoop _ ->
        cannotDifferentiate "A statement or a mutable variable" "write one expression, with Seq.sumBy for a loop."
    | _ -> cannotDifferentiate $"This expression of type {expression.Type.Name}" "only floats may depend on the point."
