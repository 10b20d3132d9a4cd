[<AutoOpen>]
module HypDsl.FSharp.Tests.Fixtures

open System
open System.IO
open Xunit
open HypDsl
open HypDsl.FSharp

let pathOf (relative: string) : string =
    Path.Combine(__SOURCE_DIRECTORY__, "../..", relative)

let randomPoints (space: HyperbolicSpace) (seed: int) (count: int) : HPoint[] =
    let random = Random seed

    Array.init count (fun _ ->
        Point.create space (Array.init space.Dimension (fun _ -> 2.0 * random.NextDouble() - 1.0)))

let plane = HyperbolicSpace 2
let origin = plane.Origin
let paper = Cloud.load Model.Hyperboloid (pathOf "data/paper-h2.csv")

/// Asserts that a declaration is refused under a rule, and gives the message.
let refused (id: string) (declare: unit -> 'T) : string =
    let error = Assert.Throws<DeclarationException>(fun () -> declare () |> ignore)
    Assert.True(error.Diagnostic.Id = id, error.Message)
    error.Diagnostic.Message

let globalMinimum (outcome: Outcome) : SolverResult =
    match outcome with
    | GlobalMinimum result -> result
    | other -> failwith $"A global minimum was expected. {other}"
