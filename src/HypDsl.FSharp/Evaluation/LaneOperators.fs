namespace HypDsl.FSharp.Lanes

open System.Runtime.CompilerServices

[<Struct>]
type internal Add =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            slope <- add da db
            add a b

[<Struct>]
type internal Subtract =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            slope <- subtract da db
            subtract a b

[<Struct>]
type internal Multiply =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            slope <- 'L.MultiplyAdd(da, b, multiply a db)
            multiply a b

[<Struct>]
type internal Divide =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            let quotient = divide a b
            slope <- divide (subtract da (multiply quotient db)) b
            quotient

[<Struct>]
type internal Max =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            slope <- 'L.Select('L.LessThan(a, b), db, da)
            'L.Max(a, b)

[<Struct>]
type internal Min =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, da, b, db, slope) =
            slope <- 'L.Select('L.LessThan(b, a), db, da)
            'L.Min(a, b)

[<Struct>]
type internal Less =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, _, b, _, slope) =
            slope <- splat 0.0
            'L.Select('L.LessThan(a, b), splat 1.0, splat 0.0)

[<Struct>]
type internal LessOrEqual =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, _, b, _, slope) =
            slope <- splat 0.0
            'L.Select('L.LessThanOrEqual(a, b), splat 1.0, splat 0.0)

[<Struct>]
type internal Equal =
    interface ILaneOperator with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(a: 'L, _, b, _, slope) =
            slope <- splat 0.0
            'L.Select('L.Equal(a, b), splat 1.0, splat 0.0)
