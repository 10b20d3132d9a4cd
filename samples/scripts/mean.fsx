// The mean of a file's points, kept in the unit ball:  dotnet fsi samples/scripts/mean.fsx data/paper-h2.csv
// docs/install.md says how to make the package known to NuGet.
#r "nuget: HypDsl.FSharp"

open HypDsl
open HypDsl.FSharp

let sites = Cloud.load Model.Hyperboloid fsi.CommandLineArgs[1]
let origin = sites.Space.Origin

problem {
    minimize (fun p -> sites |> Seq.averageBy (fun q -> distance p q ** 2.0))
    subjectTo (fun p -> distance p origin <= 1.0)
}
|> Problem.solveFrom origin
|> printfn "%O"
