/// Runs a sum over a cloud in the runtime's vectorised pass, where its term allows that.
module internal HypDsl.FSharp.FusedSum

open System
open System.Reflection
open System.Runtime.CompilerServices
open HypDsl
open HypDsl.CompilerServices
open HypDsl.FSharp.Lanes

/// Evaluates as IObjective.Evaluate does.
type ISum =
    abstract Evaluate: p: PointSpan * gradient: Span<float> * maxThreads: int -> float

[<Struct>]
type private OfDistance<'T when 'T :> ILaneTerm>(term: 'T) =
    interface ICloudTerm with
        static member UsesDistance = true

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.Evaluate(position, distance, _, value, byDistance, byInner) =
            value <- term.At(position, distance, &byDistance)
            byInner <- splat 0.0

[<Struct>]
type private OfInner<'T when 'T :> ILaneTerm>(term: 'T) =
    interface ICloudTerm with
        static member UsesDistance = false

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.Evaluate(position, _, inner, value, byDistance, byInner) =
            value <- term.At(position, inner, &byInner)
            byDistance <- splat 0.0

type private Sum<'T when 'T: struct and 'T :> ValueType and 'T: (new: unit -> 'T) and 'T :> ICloudTerm>
    (term: 'T, cloud: PointCloud) =
    interface ISum with
        member _.Evaluate(p, gradient, maxThreads) =
            CloudSum.Evaluate(cloud, p, &term, gradient, maxThreads)

/// A shared term is repeated in the struct, so its size is counted as that of a tree.
[<Literal>]
let private LargestTerm = 100

/// Closes a generic type over the types of its first arguments, and constructs it.
let private construct (generic: Type) (arguments: obj list) : obj =
    let types =
        arguments
        |> List.take (generic.GetGenericArguments().Length)
        |> List.map _.GetType()

    let flags = BindingFlags.Instance ||| BindingFlags.Public ||| BindingFlags.NonPublic
    generic.MakeGenericType(Array.ofList types).GetConstructors(flags).[0].Invoke(Array.ofList arguments)

let private laneOperator (operator: Operator) : obj option =
    match operator with
    | Operator.Add -> Some(Add())
    | Operator.Subtract -> Some(Subtract())
    | Operator.Multiply -> Some(Multiply())
    | Operator.Divide -> Some(Divide())
    | Operator.Max -> Some(Max())
    | Operator.Min -> Some(Min())
    | Operator.Less -> Some(Less())
    | Operator.LessOrEqual -> Some(LessOrEqual())
    | Operator.Equal -> Some(Equal())
    | Operator.Power -> None

let private laneFunction (f: Function) (operand: Term) : obj =
    match f, operand with
    | Function.Sqrt, _ -> Sqrt()
    | Function.Exp, _ -> Exp()
    | Function.Log, _ -> Log()
    | Function.Power 2.0, _ -> Square()
    | Function.Power exponent, Term.Measure(Measure.Distance _) when exponent > 1.0 -> Power exponent
    | Function.Power exponent, _ when exponent > 1.0 && not (Double.IsInteger exponent) -> Power exponent
    | _ -> EachLane f

let rec private laneTerm (variable: Measure) (term: Term) : obj option =
    let node generic (leading: obj list) =
        let operands = Term.operands term |> List.map (laneTerm variable)

        if List.contains None operands then
            None
        else
            Some(construct generic (leading @ List.choose id operands))

    match term with
    | Term.Constant value -> Some(Constant value)
    | Term.Each values -> Some(Each values)
    | Term.Measure measure when measure = variable -> Some(Variable())
    | Term.Negate _ -> node typedefof<Binary<Add, Variable, Variable>> [ Subtract(); Constant 0.0 ]
    | Term.Abs _ -> node typedefof<Apply<Abs, Variable>> [ Abs() ]
    | Term.Apply(f, operand) -> node typedefof<Apply<Abs, Variable>> [ laneFunction f operand ]
    | Term.Binary(operator, _, _) ->
        laneOperator operator
        |> Option.bind (fun lanes -> node typedefof<Binary<Add, Variable, Variable>> [ lanes ])
    | Term.Choice _ -> node typedefof<Choice<Variable, Variable, Variable>> []
    | Term.Measure _
    | Term.Reduce _ -> None

let rec private subterms (term: Term) : Term seq =
    Seq.append [ term ] (Seq.collect subterms (Term.operands term))

/// The vectorised sum, if the body sees p only through its distance to each point of one cloud, or its product with it.
let tryCreate (body: Term) : ISum option =
    let parts = subterms body |> Seq.truncate (LargestTerm + 1) |> List.ofSeq

    let over cloud variable adapter =
        laneTerm variable body
        |> Option.map (fun term ->
            construct typedefof<Sum<OfInner<Variable>>> [ construct adapter [ term ]; cloud ] :?> ISum)

    match parts |> List.tryFind _.IsMeasure with
    | _ when parts.Length > LargestTerm -> None
    | Some(Term.Measure(Measure.Distance(Anchor.Each cloud) as variable)) ->
        over (box cloud) variable typedefof<OfDistance<Variable>>
    | Some(Term.Measure(Measure.Inner(Anchor.Each cloud) as variable)) ->
        over (box cloud) variable typedefof<OfInner<Variable>>
    | _ -> None
