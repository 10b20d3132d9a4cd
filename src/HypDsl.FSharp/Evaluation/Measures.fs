/// Hands each measure to the runtime.
module internal HypDsl.FSharp.Measures

open System
open HypDsl
open HypDsl.CompilerServices

let private locate (anchor: Anchor) (p: PointSpan) (position: int) (buffer: Span<float>) : PointSpan =
    match anchor with
    | Anchor.Fixed q -> PointSpan.op_Implicit q
    | Anchor.Origin -> PointSpan.op_Implicit p.Space.Origin
    | Anchor.Each cloud ->
        if cloud.Space <> p.Space then
            PointSpan.op_Implicit cloud.Space.Origin // The runtime refuses it, in its own words.
        else
            Calculus.Read(cloud, position, buffer)
    | Anchor.Nearest set ->
        set.Project(p, buffer)
        PointSpan(p.Space, Span.op_Implicit buffer)

/// The buffer has n + 1 entries.
let value (measure: Measure) (p: PointSpan) (position: int) (buffer: Span<float>) (maxThreads: int) : float =
    match measure with
    | Measure.Coordinate index -> p[index]
    | Measure.Time -> p.Time
    | Measure.Kappa -> p.Space.Kappa
    | Measure.Distance anchor -> Calculus.Distance(p, locate anchor p position buffer)
    | Measure.Inner anchor -> Calculus.Inner(p, locate anchor p position buffer)
    | Measure.Busemann direction -> Calculus.Busemann(p, ReadOnlySpan direction)
    | Measure.SignedDistance normal -> Calculus.SignedDistance(p, ReadOnlySpan normal)
    | Measure.Objective objective -> objective.Evaluate(p, Span.Empty, maxThreads)

let addGradient
    (measure: Measure)
    (p: PointSpan)
    (position: int)
    (buffer: Span<float>)
    (maxThreads: int)
    (weight: float)
    (gradient: Span<float>)
    : unit =
    match measure with
    | Measure.Coordinate index -> Calculus.AddCoordinateGradient(p, index, weight, gradient)
    | Measure.Kappa -> ()
    | Measure.Time -> Calculus.AddCoordinateGradient(p, p.Space.Dimension, weight, gradient)
    | Measure.Distance anchor -> Calculus.AddDistanceGradient(p, locate anchor p position buffer, weight, gradient)
    | Measure.Inner anchor -> Calculus.AddInnerGradient(p, locate anchor p position buffer, weight, gradient)
    | Measure.Busemann direction -> Calculus.AddBusemannGradient(p, ReadOnlySpan direction, weight, gradient)
    | Measure.SignedDistance normal -> Calculus.AddSignedDistanceGradient(p, ReadOnlySpan normal, weight, gradient)
    | Measure.Objective objective ->
        objective.Evaluate(p, buffer, maxThreads) |> ignore
        Calculus.AddScaled(Span.op_Implicit buffer, weight, gradient)
