/// Reads a quotation of a function of a point as a term or a condition. Only listed operations are accepted.
module internal HypDsl.FSharp.Reader

open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns
open HypDsl
open HypDsl.FSharp.Syntax
open HypDsl.FSharp.Operations

/// A reduction this short is written out, which lets the convexity rules see every number in it.
[<Literal>]
let private LongestUnrolled = 16

[<Literal>]
let private MostInlinedCalls = 1_000_000

/// Stands in a quotation for a term that has been read, and keeps the variables that the term depends on free.
let private shared (_term: Term) (_point: HPoint) (_position: int) : float = nan

let private (|Shared|_|) (expression: Expr) : Term option =
    match expression with
    | Call(None, _, [ Value(:? Term as term, _); _; _ ]) -> Some term
    | _ -> None

/// A condition as a number, 1 where it holds and 0 elsewhere.
let rec private indicator (condition: Condition) : Term =
    match condition with
    | Condition.Truth holds -> Term.Constant(if holds then 1.0 else 0.0)
    | Condition.Compare(operator, a, b)
    | Condition.Reversed(operator, a, b) -> Term.Binary(operator, a, b)
    | Condition.Not inner -> Term.Binary(Operator.Subtract, Term.Constant 1.0, indicator inner)
    | Condition.All parts -> Term.join Operator.Min (Term.Constant 1.0 :: List.map indicator parts)
    | Condition.Any parts -> Term.join Operator.Max (Term.Constant 0.0 :: List.map indicator parts)
    | Condition.Within _ -> cannotDifferentiate "A choice by 'Contains'" "compare numbers instead."

let private elements (sequence: Sequence) : Expr list =
    List.init sequence.Count (fun position -> sequence.At(Expr.Value position))

let rec private reduce (scope: Scope) (expression: Expr) : Expr = Inlining.reduce share scope expression

and private share (scope: Scope) (expression: Expr) : Expr =
    let term = number scope expression

    let position =
        match scope.Loop with
        | Some loop when scope.DependsOnPosition expression -> Expr.Var loop.Position
        | _ -> Expr.Value 0

    <@@ shared term (%%Expr.Var scope.Point) (%%position) @@>

and private (|Point|_|) (scope: Scope) (expression: Expr) : bool =
    reduce scope expression = Expr.Var scope.Point

/// A property of the point's space, by name.
and private (|OfSpace|_|) (scope: Scope) (expression: Expr) : string option =
    match expression with
    | PropertyGet(Some space, property, []) ->
        match reduce scope space with
        | PropertyGet(Some(Point scope), owner, []) when owner.Name = "Space" -> Some property.Name
        | _ -> None
    | _ -> None

and private number (scope: Scope) (expression: Expr) : Term =
    let read = number scope

    match reduce scope expression, scope.Loop with
    | known, _ when scope.IsKnown known -> Term.Constant(scope.Evaluate known)
    | data, Some loop when not (scope.DependsOnPoint data) -> Term.Each(loop.Tabulate(data, id))
    | Shared term, _ -> term
    | Numeric(Unary make, [ a ]), _ -> make (read a)
    | Numeric(Binary make, [ a; b ]), _ -> make (read a) (read b)
    | Numeric("PowInteger", [ a; n ]), _ -> Term.Apply(Function.Power(float (scope.Evaluate<int> n)), read a)
    | Numeric("Clamp", [ a; low; high ]), _ ->
        Term.Binary(Operator.Min, Term.Binary(Operator.Max, read a, read low), read high)
    | IfThenElse(test, a, b), _ -> Term.Choice(indicator (condition scope test), read a, read b)
    | Collection(Reducing(reduction, isMean), arguments) as whole, _ ->
        if scope.DependsOnPosition whole then
            raise UnrollingNeeded

        let outside = { scope with Loop = None }
        let source = Sequences.read (reduce outside) outside (List.last arguments)

        match arguments with
        | [ projection; _ ] -> reduceOver outside reduction isMean (Sequences.map projection source)
        | _ -> reduceOver outside reduction isMean source
    | other, _ -> Term.Measure(measure scope other)

and private reduceOver (scope: Scope) (reduction: Reduction) (isMean: bool) (source: Sequence) : Term =
    let unrolled () =
        Term.join reduction.Operator (elements source |> List.map (number scope))

    let looped () =
        let loop = Loop source.Count
        Term.Reduce(reduction, source.Count, number { scope with Loop = Some loop } (source.At(Expr.Var loop.Position)))

    let total =
        match source.Count with
        | 0 when reduction.IsSum && not isMean -> Term.Constant 0.0
        | 0 -> Refusal.raise "HYP005" "An empty collection has no average, maximum or minimum."
        | count when count <= LongestUnrolled -> unrolled ()
        | _ ->
            try
                looped ()
            with UnrollingNeeded ->
                unrolled ()

    if isMean then
        Term.Binary(Operator.Divide, total, Term.Constant(float source.Count))
    else
        total

and private measure (scope: Scope) (expression: Expr) : Measure =
    let vector values =
        Array.copy (scope.Evaluate<float[]> values)

    match expression with
    | PropertyGet(Some(Point scope), property, []) when property.Name = "Time" -> Measure.Time
    | OfSpace scope "Kappa" -> Measure.Kappa
    | PropertyGet(Some(Point scope), _, [ index ]) -> Measure.Coordinate(scope.Evaluate index)
    | Method("HypDsl.Hyp", "Distance", ([ Point scope; other ] | [ other; Point scope ])) ->
        Measure.Distance(anchor scope other)
    | Method("HypDsl.Hyp", "Inner", ([ Point scope; other ] | [ other; Point scope ])) ->
        match anchor scope other with
        | Anchor.Nearest _ -> refuse expression
        | fixedPoint -> Measure.Inner fixedPoint
    | Method("HypDsl.Hyp", "Busemann", [ Point scope; direction ]) -> Measure.Busemann(vector direction)
    | Method("HypDsl.Hyp", "SignedDistance", [ Point scope; normal ]) -> Measure.SignedDistance(vector normal)
    | Method(_, "Value", [ objective; Point scope ]) when objective.Type.IsAssignableTo typeof<IObjective> ->
        Measure.Objective(scope.Evaluate objective)
    | other -> refuse other

and private anchor (scope: Scope) (expression: Expr) : Anchor =
    match reduce scope expression, scope.Loop with
    | Method(_, "Project", [ set; Point scope ]), _ when set.Type.IsAssignableTo typeof<IConvexSet> ->
        Anchor.Nearest(scope.Evaluate set)
    | OfSpace scope "Origin", _ -> Anchor.Origin
    | moving, _ when scope.DependsOnPoint moving ->
        cannotDifferentiate "A point computed from the argument" "measure from the argument to a fixed point."
    | PropertyGet(Some(Value(:? PointCloud as cloud, _)), _, [ Var index ]), Some loop when
        index = loop.Position && cloud.Count = loop.Count
        ->
        Anchor.Each cloud
    | data, Some loop when scope.DependsOnPosition data ->
        Anchor.Each(loop.Tabulate(data, fun (points: HPoint[]) -> PointCloud points))
    | known, _ -> Anchor.Fixed(scope.Evaluate known)

and private condition (scope: Scope) (expression: Expr) : Condition =
    let read = condition scope

    let each predicate source =
        Sequences.read (reduce scope) scope source
        |> Sequences.map predicate
        |> elements
        |> List.map read

    match reduce scope expression with
    | known when scope.IsKnown known -> Condition.Truth(scope.Evaluate known)
    | data when not (scope.DependsOnPoint data) ->
        Condition.Compare(Operator.Less, Term.Constant 0.0, number scope <@@ if %%data then 1.0 else 0.0 @@>)
    | Numeric(Comparison make, [ a; b ]) -> make (number scope a) (number scope b)
    | Core("Not", [ inner ]) -> Condition.Not(read inner)
    | DerivedPatterns.AndAlso(a, b) -> Condition.All [ read a; read b ]
    | DerivedPatterns.OrElse(a, b) -> Condition.Any [ read a; read b ]
    | IfThenElse(test, a, b) ->
        Condition.Any
            [
                Condition.All [ read test; read a ]
                Condition.All [ Condition.Not(read test); read b ]
            ]
    | Collection("ForAll", [ predicate; source ]) -> Condition.All(each predicate source)
    | Collection("Exists", [ predicate; source ]) -> Condition.Any(each predicate source)
    | Method(_, "Contains", [ set; Point scope ]) when set.Type.IsAssignableTo typeof<IConstraintSet> ->
        Condition.Within(scope.Evaluate set)
    | other -> refuse other

let private readWith (read: Scope -> Expr -> 'T) (f: Expr) : 'T =
    let point = Var("p", typeof<HPoint>)

    read
        {
            Point = point
            Loop = None
            Fuel = ref MostInlinedCalls
        }
        (Inlining.apply f [ Expr.Var point ])

let readTerm (f: Expr<HPoint -> float>) : Term = readWith number f

let readCondition (f: Expr<HPoint -> bool>) : Condition = readWith condition f
