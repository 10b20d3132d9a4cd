module HypDsl.FSharp.Tests.DocsTests

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Xunit

/// Each block becomes a module of its own, with a line directive so that an error points into the page.
let modulesOf (page: string) : string list =
    let text = File.ReadAllText page

    [
        for block in Regex.Matches(text, "^```fsharp\n(.*?)^```", RegexOptions.Multiline ||| RegexOptions.Singleline) do
            let code = block.Groups[1]
            $"module ``{Path.GetFileNameWithoutExtension page} {block.Index}`` ="
            "    open HypDsl"
            "    open HypDsl.FSharp"
            $"#line {text.AsSpan(0, code.Index).Count '\n' + 1} @\"{page}\""

            for line in code.Value.Split '\n' do
                if line.StartsWith '#' then "" else "    " + line
    ]

[<Fact>]
let ``the F# in the manual compiles without warnings and runs`` () =
    let blocks =
        pathOf "README.md" :: List.ofArray (Directory.GetFiles(pathOf "docs", "*.md"))
        |> List.collect modulesOf

    let libraries =
        [
            "HypDsl.Runtime"
            "HypDsl.FSharp.Rules"
            "HypDsl.FSharp"
            "MathNet.Numerics"
            "FSharpTour.Declarations"
        ]

    let script = Path.Combine(AppContext.BaseDirectory, "manual.fsx")
    File.WriteAllLines(script, [ for library in libraries -> $"#r \"{library}.dll\"" ] @ blocks)

    let start =
        ProcessStartInfo(
            "dotnet",
            [ "fsi"; "--warnaserror"; script ],
            WorkingDirectory = pathOf ".",
            RedirectStandardError = true
        )

    use fsi = Process.Start start
    let errors = fsi.StandardError.ReadToEnd()
    fsi.WaitForExit()

    Assert.NotEmpty blocks
    Assert.True(fsi.ExitCode = 0, errors)
