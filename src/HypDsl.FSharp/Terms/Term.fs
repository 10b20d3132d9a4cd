namespace HypDsl.FSharp

open HypDsl

/// A smooth function of one number.
[<RequireQualifiedAccess>]
type internal Function =
    | Sqrt
    | Exp
    | Log
    | Sinh
    | Cosh
    | Tanh
    | Asinh
    | Acosh
    | Atanh
    | Sin
    | Cos
    | Tan
    | Asin
    | Acos
    | Atan
    | Power of exponent: float

/// A function of two numbers. A comparison gives 1 or 0.
[<RequireQualifiedAccess>]
type internal Operator =
    | Add
    | Subtract
    | Multiply
    | Divide
    | Power
    | Max
    | Min
    | Less
    | LessOrEqual
    | Equal

[<RequireQualifiedAccess>]
type internal Reduction =
    | Sum
    | Max
    | Min

    member this.Operator: Operator =
        match this with
        | Sum -> Operator.Add
        | Max -> Operator.Max
        | Min -> Operator.Min

/// The other point of a distance or a product.
[<RequireQualifiedAccess; NoComparison>]
type internal Anchor =
    | Fixed of HPoint
    /// The origin of whichever space p lies in.
    | Origin
    /// The point of a cloud at the position that the enclosing reduction has reached.
    | Each of PointCloud
    /// The projection of p on a set.
    | Nearest of IConvexSet

/// A number that the runtime computes from p, and differentiates.
[<RequireQualifiedAccess; NoComparison>]
type internal Measure =
    | Coordinate of int
    | Time
    | Kappa
    | Distance of Anchor
    | Inner of Anchor
    | Busemann of direction: float[]
    | SignedDistance of normal: float[]
    | Objective of IObjective

/// A function of the point p, with everything that does not depend on p already evaluated.
/// A `let` makes several terms share one, so terms are told apart by reference.
[<RequireQualifiedAccess; ReferenceEquality>]
type internal Term =
    | Constant of float
    /// The number at the position that the enclosing reduction has reached.
    | Each of float[]
    | Measure of Measure
    | Negate of Term
    | Abs of Term
    | Apply of Function * Term
    | Binary of Operator * Term * Term
    | Choice of test: Term * whenTrue: Term * whenFalse: Term
    | Reduce of Reduction * count: int * body: Term

/// What a constraint says.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Condition =
    | Truth of bool
    | Compare of Operator * Term * Term
    /// A comparison that was written with its sides the other way round, as messages should show it.
    | Reversed of Operator * Term * Term
    | Within of IConstraintSet
    | Not of Condition
    | All of Condition list
    | Any of Condition list

module internal Term =
    let operands (term: Term) : Term list =
        match term with
        | Term.Constant _
        | Term.Each _
        | Term.Measure _ -> []
        | Term.Negate a
        | Term.Abs a
        | Term.Apply(_, a)
        | Term.Reduce(_, _, a) -> [ a ]
        | Term.Binary(_, a, b) -> [ a; b ]
        | Term.Choice(test, a, b) -> [ test; a; b ]

    /// Builds a recursive function that visits each shared term once.
    let memoize (visit: (Term -> 'T) -> Term -> 'T) : Term -> 'T =
        let known = System.Collections.Generic.Dictionary<Term, 'T>()

        let rec lookUp term =
            if not (known.ContainsKey term) then
                known[term] <- visit lookUp term

            known[term]

        lookUp

    /// A test of whether a term changes from one position of the enclosing reduction to the next.
    let variesByPosition () : Term -> bool =
        memoize (fun varies term ->
            match term with
            | Term.Each _
            | Term.Measure(Measure.Distance(Anchor.Each _) | Measure.Inner(Anchor.Each _)) -> true
            | Term.Reduce _ -> false
            | _ -> List.exists varies (operands term))

    /// Joins terms as a balanced tree, whose depth stays small however many there are.
    let rec join (operator: Operator) (terms: Term list) : Term =
        match terms with
        | [ only ] -> only
        | _ ->
            let left, right = List.splitAt ((terms.Length + 1) / 2) terms
            Term.Binary(operator, join operator left, join operator right)
