open System
open HypDsl
open HypDsl.FSharp

let sites = Cloud.load Model.Hyperboloid (Environment.GetCommandLineArgs()[1])
let origin = sites.Space.Origin

let solveWithin (allowed: Quotations.Expr<HPoint -> bool>) =
    problem {
        minimize (fun p -> sites |> Seq.averageBy (fun q -> distance p q ** 2.0))
        subjectTo (ConvexSet.ofExpr allowed)
    }
    |> Problem.solveFrom origin

try
    failwith $"A set that is not convex was accepted: {solveWithin <@ fun p -> p[0] >= 0.5 @>}"
with :? DeclarationException as refusal when refusal.Diagnostic.Id = "HYP001" ->
    printfn "%O" (solveWithin <@ fun p -> distance p origin <= 1.0 @>)
