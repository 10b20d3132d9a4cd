/// PublicApiAnalyzers does not run on F#, so this holds the package to its listed surface.
module HypDsl.FSharp.Tests.SurfaceTests

open System.IO
open System.Reflection
open Xunit
open HypDsl.FSharp

let private signatureOf (item: MemberInfo) =
    match item with
    | :? MethodBase as method ->
        let names = method.GetParameters() |> Seq.map _.Name |> String.concat ", "
        $"{item.DeclaringType.FullName}: {item} [{names}]"
    | _ -> $"{item.DeclaringType.FullName}: {item}"

[<Fact>]
let ``The public surface is the listed one`` () =
    let declared =
        BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance
        ||| BindingFlags.DeclaredOnly

    let actual =
        typeof<DeclarationException>.Assembly.GetExportedTypes()
        |> Seq.collect _.GetMembers(declared)
        |> Seq.filter (fun item -> item :? MethodBase || item :? FieldInfo)
        |> Seq.map signatureOf
        |> Set.ofSeq

    let listed =
        [ "Shipped"; "Unshipped" ]
        |> Seq.collect (fun state -> File.ReadLines(pathOf $"src/HypDsl.FSharp/PublicAPI.{state}.txt"))
        |> Set.ofSeq

    let lines label (items: Set<string>) =
        items |> Seq.map (fun item -> $"{label} {item}\n") |> String.concat ""

    Assert.True((actual = listed), lines "removed:" (listed - actual) + lines "not listed:" (actual - listed))
