// The pieces from which the term of a vectorised sum is put together at run time. Each is a struct that is generic
// in its operands, so the JIT compiles a whole term into one loop body, as it does the C# generator's output.
namespace HypDsl.FSharp.Lanes

open System
open System.Runtime.CompilerServices
open HypDsl.CompilerServices

type internal Lanes<'L when 'L: struct and 'L :> ValueType and 'L: (new: unit -> 'L) and 'L :> ILanes<'L>> = 'L

/// A function of one variable x, which is the distance to a point of the cloud or the product with it.
type internal ILaneTerm =
    abstract At<'L when Lanes<'L>> : position: int * x: 'L * slope: outref<'L> -> 'L

[<AutoOpen>]
module internal LaneOperations =
    let inline splat<'L when Lanes<'L>> (value: float) : 'L = 'L.op_Implicit value
    let inline add<'L when Lanes<'L>> (a: 'L) (b: 'L) : 'L = 'L.op_Addition (a, b)
    let inline subtract<'L when Lanes<'L>> (a: 'L) (b: 'L) : 'L = 'L.op_Subtraction (a, b)
    let inline multiply<'L when Lanes<'L>> (a: 'L) (b: 'L) : 'L = 'L.op_Multiply (a, b)
    let inline divide<'L when Lanes<'L>> (a: 'L) (b: 'L) : 'L = 'L.op_Division (a, b)

    /// As Arithmetic.chain, for an outer slope that can be infinite.
    let inline chain<'L when Lanes<'L>> (outer: 'L) (inner: 'L) : 'L =
        'L.Select('L.Equal(inner, splat 0.0), inner, multiply outer inner)

[<Struct>]
type internal Variable =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At(_, x, slope) =
            slope <- splat 1.0
            x

[<Struct>]
type internal Constant(value: float) =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At(_, _, slope) =
            slope <- splat 0.0
            splat value

[<Struct>]
type internal Each(values: float[]) =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(position, _, slope) =
            slope <- splat<'L> 0.0
            'L.Load(ReadOnlySpan values, position)

/// A function of one number, with its derivative.
type internal ILaneFunction =
    abstract At<'L when Lanes<'L>> : a: 'L * slope: outref<'L> -> 'L

[<Struct>]
type internal Apply<'F, 'A when 'F :> ILaneFunction and 'A :> ILaneTerm>(f: 'F, operand: 'A) =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(position, x, slope) =
            let mutable inner = Unchecked.defaultof<'L>
            let value = f.At(operand.At(position, x, &inner), &slope)
            slope <- chain slope inner
            value

/// A function of two numbers, with its derivative given theirs.
type internal ILaneOperator =
    abstract At<'L when Lanes<'L>> : a: 'L * da: 'L * b: 'L * db: 'L * slope: outref<'L> -> 'L

[<Struct>]
type internal Binary<'O, 'A, 'B when 'O :> ILaneOperator and 'A :> ILaneTerm and 'B :> ILaneTerm>
    (operator: 'O, left: 'A, right: 'B) =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(position, x, slope) =
            let mutable da = Unchecked.defaultof<'L>
            let mutable db = Unchecked.defaultof<'L>
            let a = left.At(position, x, &da)
            let b = right.At(position, x, &db)
            operator.At(a, da, b, db, &slope)

[<Struct>]
type internal Choice<'T, 'A, 'B when 'T :> ILaneTerm and 'A :> ILaneTerm and 'B :> ILaneTerm>
    (test: 'T, whenTrue: 'A, whenFalse: 'B) =
    interface ILaneTerm with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member _.At<'L when Lanes<'L>>(position, x, slope) =
            let mutable da = Unchecked.defaultof<'L>
            let mutable db = Unchecked.defaultof<'L>
            let fails = 'L.Equal(test.At(position, x, &da), splat 0.0)
            let a = whenTrue.At(position, x, &da)
            let b = whenFalse.At(position, x, &db)
            slope <- 'L.Select(fails, db, da)
            'L.Select(fails, b, a)
