namespace HypDsl.FSharp.Lanes

#nowarn "9" // stackalloc

open System
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open HypDsl.FSharp

[<Struct>]
type internal Square =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            slope <- add a a
            multiply a a

[<Struct>]
type internal Abs =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            let zero = splat<'L> 0.0
            slope <- 'L.Select('L.LessThan(a, zero), splat -1.0, 'L.Select('L.Equal(a, zero), zero, splat 1.0))
            'L.Abs a

[<Struct>]
type internal Sqrt =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            let root = 'L.Sqrt a
            slope <- divide (splat 0.5) root
            root

[<Struct>]
type internal Exp =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            slope <- 'L.Exp a
            slope

[<Struct>]
type internal Log =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            slope <- divide (splat 1.0) a
            'L.Log a

/// For an exponent above 1 that is not a whole number, or whose base is not negative.
[<Struct>]
type internal Power(exponent: float) =
    interface ILaneFunction with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            let reduced = 'L.Exp(multiply (splat (exponent - 1.0)) ('L.Log a))
            slope <- multiply (splat exponent) reduced
            multiply reduced a

/// Any function, one lane at a time.
[<Struct>]
type internal EachLane(f: Function) =
    interface ILaneFunction with
        member _.At<'L when Lanes<'L>>(a: 'L, slope) =
            let count = 'L.Count

            let buffer =
                Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(2 * count)), 2 * count)

            'L.Store(a, buffer, 0)

            for lane in 0 .. count - 1 do
                buffer[count + lane] <- Arithmetic.slope f buffer[lane]
                buffer[lane] <- Arithmetic.apply f buffer[lane]

            slope <- 'L.Load(Span.op_Implicit buffer, count)
            'L.Load(Span.op_Implicit buffer, 0)
