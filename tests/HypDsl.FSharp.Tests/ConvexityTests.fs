module HypDsl.FSharp.Tests.ConvexityTests

open System
open System.Globalization
open System.Text.RegularExpressions
open Microsoft.FSharp.Quotations
open Xunit
open HypDsl
open HypDsl.FSharp

let a = plane.Point(0.6, 0.2)
let b = plane.Point(-0.4, 0.5)
let cloud = Cloud.ofSeq (randomPoints plane 1 40)

let probes =
    randomPoints plane 2 25
    |> Array.map (fun p -> plane.Point(3.0 * p[0], 3.0 * p[1]))

let assertSameSet (expected: IConvexSet) (holds: Expr<HPoint -> bool>) =
    let set = ConvexSet.ofExpr holds
    Assert.Empty set.Warnings
    Assert.True (set :> IConvexSet).IsConvex

    for p in probes do
        Assert.InRange(distance (expected.Project p) (set.Project p), 0.0, 1e-12)

[<Fact>]
let ``known shapes get their closed forms, however they are written`` () =
    let ball = ConvexSet.ball a 0.5
    assertSameSet ball <@ fun p -> distance p a <= 0.5 @>
    assertSameSet ball <@ fun p -> not (distance a p ** 2.0 > 0.25) @>
    assertSameSet ball <@ fun p -> inner p a >= -cosh 0.5 @>
    assertSameSet (ConvexSet.halfSpace [ -1; 2; 0 ] -0.5) <@ fun p -> p[0] <= 0.5 + 2.0 * p[1] @>
    assertSameSet (ConvexSet.halfSpace [ 1; 1; 0.5 ] 0.0) <@ fun p -> signedDistance [| 1; 1; 0.5 |] p >= 0.0 @>
    assertSameSet (ConvexSet.horoball [ 1; 1 ] 0.3) <@ fun p -> busemann [| 1; 1 |] p < 0.3 @>
    assertSameSet (ConvexSet.nearerTo a b) <@ fun p -> distance p a <= distance p b @>
    assertSameSet (ConvexSet.circularCone 2.0) <@ fun p -> p.Time >= 2.0 * sqrt (p[0] ** 2.0 + p[1] ** 2.0) @>
    assertSameSet ConvexSet.orthant <@ fun p -> [ 0; 1 ] |> List.forall (fun i -> p[i] >= 0.0) @>
    assertSameSet (ball |> ConvexSet.intersect ConvexSet.orthant) <@ fun p -> ball.Contains p && min p[0] p[1] >= 0.0 @>

    assertSameSet
        (ConvexSet.intersectAll [ for q in cloud -> ConvexSet.ball q 1.5 ])
        <@ fun p -> cloud |> Seq.forall (fun q -> distance p q <= 1.5) @>

/// The variational inequality, which only the nearest point satisfies.
let assertProjects (slack: HPoint -> float) (set: DeclaredSet) =
    Assert.Empty set.Warnings
    let nearest = Array.map set.Project probes

    for p, projected in Array.zip probes nearest do
        Assert.InRange(slack projected, -1e-8, infinity)

        for q in nearest do
            let towardsP, towardsQ = Point.log p projected, Point.log q projected

            Assert.InRange(
                ((towardsP + towardsQ).Norm ** 2.0 - (towardsP - towardsQ).Norm ** 2.0) / 4.0,
                -infinity,
                1e-6
            )

[<Fact>]
let ``other convex sets are projected numerically`` () =
    let spread = Objective.mean cloud

    let farthest p =
        cloud |> Seq.map (distance p) |> Seq.max

    let twos = Array.create cloud.Count 2.0
    let small = ConvexSet.ball b 0.2

    assertProjects
        (fun p -> 2.0 - distance p a - distance p b)
        (Declare.Set(fun p -> distance p a + distance p b <= 2.0))

    assertProjects
        (fun p -> 1.0 - spread.Value p)
        (Declare.Set(fun p -> cloud |> Seq.averageBy (fun q -> distance p q ** 2.0) <= 1.0))

    assertProjects (fun p -> 1.0 - spread.Value p) (Declare.Set(fun p -> spread.Value p <= 1.0))
    assertProjects (fun p -> 1.5 - farthest p) (Declare.Set(fun p -> cloud |> Seq.map (distance p) |> Seq.max <= 1.5))

    assertProjects
        (fun p -> 1.5 - farthest p)
        (Declare.Set(fun p -> cloud |> Seq.mapi (fun i q -> twos[i] * distance p q) |> Seq.max <= 3.0))

    assertProjects (fun p -> 0.7 - distance p b) (Declare.Set(fun p -> ConvexSet.distanceTo small p <= 0.5))

[<Fact>]
let ``a set that is not convex is refused when the problem is built`` () =
    let message =
        refused "HYP001" (fun () ->
            problem {
                minimize (Objective.mean cloud)
                subjectTo (fun p -> p[0] >= 0.5)
            })

    Assert.StartsWith("'p[0] >= 0.5' is not convex: it is a half-space with a positive offset", message)

/// The witness in a refusal must check out against the function as F# compiled it.
let assertRefuted (description: string) (holds: HPoint -> bool) (quoted: Expr<HPoint -> bool>) =
    let message = refused "HYP001" (fun () -> ConvexSet.ofExpr quoted)
    Assert.Contains(description, message)

    let witness =
        [
            for pair in Regex.Matches(message.Substring(message.IndexOf "Witness"), @"\((\S+), (\S+)\)") ->
                Point.create
                    plane
                    [
                        for i in 1..2 -> Double.Parse(pair.Groups[i].Value, CultureInfo.InvariantCulture)
                    ]
        ]

    Assert.True(
        holds witness[0]
        && holds witness[1]
        && not (holds (Point.towards witness[1] 0.5 witness[0])),
        message
    )

[<ReflectedDefinition>]
module Dented =
    let far (p: HPoint) = distance p a >= 1.0

    let either (p: HPoint) =
        distance p a <= 0.3 || distance p b <= 0.3

    let product (p: HPoint) = p[0] * p[1] <= 0.25

[<Fact>]
let ``a refusal describes the set and gives a true witness`` () =
    assertRefuted "the outside of a ball" Dented.far <@ Dented.far @>
    assertRefuted "a union" Dented.either <@ Dented.either @>
    assertRefuted "not convex" Dented.product <@ Dented.product @>

[<Fact>]
let ``the other rules apply too`` () =
    let withConstraints (first: Expr<HPoint -> bool>) (second: Expr<HPoint -> bool>) () =
        problem {
            minimize (fun p -> distance p a)
            subjectTo (fun p -> (%first) p)
            subjectTo (fun p -> (%second) p)
        }

    let conflict =
        refused "HYP003" (withConstraints <@ fun p -> distance p a <= 0.1 @> <@ fun p -> distance p b <= 0.1 @>)

    Assert.Matches("constraint 1 and .* constraint 2", conflict)
    Assert.Contains("p[5]", refused "HYP005" (withConstraints <@ fun p -> p[0] <= 1.0 @> <@ fun p -> p[5] <= 1.0 @>))
    Assert.Equal("HYP004", Assert.Single(Declare.Set(fun p -> p.Time >= 0.0).Warnings).Id)

    refused "HYP007" (fun () -> problem { minimizeConvex (fun p -> sqrt (distance p a)) })
    |> ignore

    refused "HYP008" (fun () -> problem { subjectTo ConvexSet.orthant }) |> ignore

[<Fact>]
let ``what is not proved is not called convex`` () =
    let handWritten =
        Objective.ofFunctions (distance a) (fun p -> Point.log a p * (-1.0 / distance p a))

    let set = Declare.Set(fun p -> handWritten.Value p <= 1.0)
    Assert.Equal("HYP002", Assert.Single(set.Warnings).Id)
    Assert.False (set :> IConvexSet).IsConvex

[<Fact>]
let ``proofs about sums look at every weight`` () =
    let weighted (weights: float[]) =
        Declare.Objective(fun p ->
            Seq.zip cloud weights
            |> Seq.sumBy (fun (q, w) -> w * distance p q * distance p q))

    let positive = Array.create cloud.Count 0.5
    let mixed = positive |> Array.updateAt 33 -100.0
    Assert.True (weighted positive).IsConvex
    Assert.Equal(float cloud.Count, (weighted positive).StrongConvexity, 1e-12)
    Assert.False (weighted mixed).IsConvex
    Assert.False (weighted (Array.map (~-) positive)).IsConvex

    let set =
        Declare.Set(fun p -> Seq.zip cloud mixed |> Seq.sumBy (fun (q, w) -> w * distance p q) <= 1.0)

    Assert.Equal("HYP002", Assert.Single(set.Warnings).Id)

[<Fact>]
let ``a line has its own truth`` () =
    let line = HyperbolicSpace 1

    let outcome =
        problem {
            inSpace line
            minimize (fun p -> p.Time)
            subjectTo (fun p -> p[0] >= 0.5)
        }
        |> Problem.solveFrom line.Origin

    Assert.Equal(0.5, (globalMinimum outcome).Point[0], 1e-9)

[<Fact>]
let ``spaces cannot be mixed`` () =
    let foreign = HyperbolicSpace(2, 4.0).Origin

    let onLine =
        problem {
            inSpace (HyperbolicSpace 1)
            minimize (fun p -> p.Time)
        }

    Assert.Contains(
        "κ = 4",
        refused "HYP005" (fun () -> Declare.Set(fun p -> distance p a + distance p foreign <= 3.0))
    )

    Assert.Throws<ArgumentException>(fun () -> Declare.Set(fun p -> distance p a <= 1.0).Project foreign |> ignore)
    |> ignore

    Assert.Throws<ArgumentException>(fun () -> Problem.solveFrom origin onLine |> ignore)
    |> ignore

[<Fact>]
let ``a union over a cloud is refused in a message of readable length`` () =
    let message =
        refused "HYP001" (fun () -> Declare.Set(fun p -> cloud |> Seq.exists (fun q -> distance p q <= 0.1)))

    Assert.Contains("(40 alternatives)' is not convex", message)
