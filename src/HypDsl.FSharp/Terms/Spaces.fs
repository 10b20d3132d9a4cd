/// Learns the space of a problem from the points in it.
module internal HypDsl.FSharp.Spaces

open HypDsl

let ofTerm (root: Term) : HyperbolicSpace list =
    root
    |> Term.memoize (fun spacesOf term ->
        match term with
        | Term.Measure(Measure.Distance(Anchor.Fixed point) | Measure.Inner(Anchor.Fixed point)) -> [ point.Space ]
        | Term.Measure(Measure.Distance(Anchor.Each cloud) | Measure.Inner(Anchor.Each cloud)) -> [ cloud.Space ]
        | _ -> Term.operands term |> List.collect spacesOf |> List.distinct)

let rec ofCondition (condition: Condition) : HyperbolicSpace list =
    match condition with
    | Condition.Compare(_, a, b)
    | Condition.Reversed(_, a, b) -> ofTerm a @ ofTerm b
    | Condition.Not inner -> ofCondition inner
    | Condition.All parts
    | Condition.Any parts -> List.collect ofCondition parts
    | Condition.Truth _
    | Condition.Within _ -> []

/// The one space that all agree on, if there is any. The rules see only coordinates, so they could not tell two apart.
let agree (declared: HyperbolicSpace option) (found: HyperbolicSpace list) : HyperbolicSpace option =
    match List.distinct (Option.toList declared @ found) with
    | first :: second :: _ ->
        Refusal.raise "HYP005" $"Spaces cannot be mixed: there are points of {first} and of {second}."
    | spaces -> List.tryHead spaces
