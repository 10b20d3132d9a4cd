/// Asks the analyzer's rules about objectives and constraints, and reports in their words.
module internal HypDsl.FSharp.Verdicts

open System
open HypDsl
open HypDsl.Language

let infoOf (space: HyperbolicSpace option) : Convexity.SpaceInfo =
    match space with
    | Some space -> Convexity.SpaceInfo(space.Dimension, space.Kappa)
    | None -> Convexity.SpaceInfo(Nullable(), Nullable())

/// What a proof assumed is about captured numbers alone, so any space serves to check it.
let private anySpace = HyperbolicSpace 1

/// The objective, and why it is not proved convex if it is not.
let objective (declared: HyperbolicSpace option) (term: Term) : IObjective * Diagnostic option =
    let space = declared |> Option.orElseWith (fun () -> Term.findSpace term)
    let formula = ToFormula.ofTerm term
    let verdict = Convexity.ObjectiveVerdict.Of(formula, infoOf space)
    let space = defaultArg space anySpace

    if verdict.Proof.Succeeded && FromFormula.holds space verdict.Proof.Requirement then
        TermObjective(term, true, FromFormula.valueOf space verdict.Modulus), None
    else
        let stoppedAt =
            if verdict.Proof.Succeeded then
                formula
            else
                verdict.Proof.StoppedAt

        TermObjective(term, false, 0.0),
        Some
            {
                Id = "HYP007"
                Message = Convexity.Wording.ObjectiveNotProved("minimizeConvex", stoppedAt)
            }

let private ofFinding (finding: Convexity.Finding) : Diagnostic =
    let id =
        match finding.Kind with
        | Convexity.FindingKind.NotConvex -> "HYP001"
        | Convexity.FindingKind.Undecided -> "HYP002"
        | Convexity.FindingKind.Empty -> "HYP003"
        | _ -> "HYP004"

    { Id = id; Message = finding.Message }

/// The assumptions about captured numbers under which a shape was recognised.
let rec private requirements (shape: Convexity.Shape) : Convexity.Condition list =
    let ofParts = shape.Parts |> List.ofSeq |> List.collect requirements

    match shape with
    | :? Convexity.Provided as provided -> provided.Requirement :: ofParts
    | :? Convexity.Each as each -> [ for part in ofParts -> Convexity.Quantified(true, each.Loop, part) ]
    | _ -> ofParts

let unmetRequirements (space: HyperbolicSpace) (clause: Convexity.Clause) : Convexity.Condition list =
    requirements clause.Shape |> List.filter (FromFormula.holds space >> not)

/// The clauses of named constraints, with the warnings about them. An error is thrown.
let constraints
    (space: HyperbolicSpace option)
    (mustBeConvex: bool)
    (named: (string * Convexity.Condition) list)
    : Convexity.Clause list * Diagnostic list =
    let validation = Convexity.Validation(infoOf space)

    for _, condition in named do
        match Option.ofNullable (validation.Check condition) with
        | Some(struct (_, message)) -> Refusal.raise "HYP005" message
        | None -> ()

    let clauses =
        [
            for name, condition in named do
                yield! Convexity.Clause.Split(name, condition, validation.Space)
        ]

    let diagnostics =
        [
            yield!
                Convexity.SetChecker.Check(Array.ofList clauses, validation.Space, mustBeConvex)
                |> Seq.map ofFinding
            if mustBeConvex then
                for clause in clauses do
                    for requirement in unmetRequirements (defaultArg space anySpace) clause do
                        {
                            Id = "HYP002"
                            Message = Convexity.Wording.Unmet(clause, requirement)
                        }
        ]

    match
        diagnostics
        |> List.tryFind (fun diagnostic -> diagnostic.Id = "HYP001" || diagnostic.Id = "HYP003")
    with
    | Some error -> raise (DeclarationException error)
    | None -> clauses, diagnostics
