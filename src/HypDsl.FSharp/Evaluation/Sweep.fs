namespace HypDsl.FSharp

open System
open System.Runtime.CompilerServices
open HypDsl
open HypDsl.CompilerServices

/// One evaluation of a routine in reverse mode. All its state is in borrowed memory, so evaluations can run in parallel.
[<Struct; IsByRefLike>]
type internal Sweep(routine: Routine, p: PointSpan, memory: Span<float>, gradient: Span<float>, maxThreads: int) =
    /// A value and a weight for each register, a gradient for each slot, and a buffer for one point.
    static member MemoryFor(routine: Routine, space: HyperbolicSpace) : int =
        2 * routine.Registers + (routine.Slots + 1) * (space.Dimension + 1)

    member private _.Slot(slot: int) : Span<float> =
        memory.Slice(2 * routine.Registers + slot * p.Coordinates.Length, p.Coordinates.Length)

    /// The derivative of the result by a register.
    member private _.Weight(register: int) : byref<float> = &memory[routine.Registers + register]

    member private this.Pass(register: int, weight: float) : unit =
        this.Weight register <- this.Weight register + weight

    member private this.Forward(instructions: Instruction[], position: int) : unit =
        for instruction in instructions do
            this.Weight instruction.Target <- 0.0

            memory[instruction.Target] <-
                match instruction.Step with
                | Step.Constant value -> value
                | Step.Each values -> values[position]
                | Step.Measure measure -> Measures.value measure p position (this.Slot routine.Slots) maxThreads
                | Step.Negate a -> -memory[a]
                | Step.Abs a -> abs memory[a]
                | Step.Apply(f, a) -> Arithmetic.apply f memory[a]
                | Step.Binary(operator, a, b) -> Arithmetic.combine operator memory[a] memory[b]
                | Step.Choice(test, a, b) -> memory[if memory[test] <> 0.0 then a else b]
                | Step.Fused(sum, slot) ->
                    sum.Evaluate(p, (if gradient.IsEmpty then gradient else this.Slot slot), maxThreads)
                | Step.Loop(reduction, count, body, result) -> this.Reduce(reduction, count, body, result)

    member private this.Reduce(reduction: Reduction, count: int, body: Instruction[], result: int) : float =
        let mutable total = 0.0

        for position in 0 .. count - 1 do
            this.Forward(body, position)

            total <-
                if position = 0 then
                    memory[result]
                else
                    Arithmetic.combine reduction.Operator total memory[result]

        total

    member private this.Backward(instructions: Instruction[], position: int) : unit =
        for index in instructions.Length - 1 .. -1 .. 0 do
            let instruction = instructions[index]
            let weight = this.Weight instruction.Target

            // A branch that was not taken has no weight, and may hold NaN.
            if weight <> 0.0 then
                match instruction.Step with
                | Step.Constant _
                | Step.Each _ -> ()
                | Step.Measure measure ->
                    Measures.addGradient measure p position (this.Slot routine.Slots) maxThreads weight gradient
                | Step.Negate a -> this.Pass(a, -weight)
                | Step.Abs a ->
                    this.Pass(
                        a,
                        (if memory[a] = 0.0 then
                             0.0
                         else
                             weight * Math.CopySign(1.0, memory[a]))
                    )
                | Step.Apply(f, a) -> this.Pass(a, Arithmetic.chain weight (Arithmetic.slope f memory[a]))
                | Step.Binary(operator, a, b) ->
                    let struct (byA, byB) = Arithmetic.partials operator memory[a] memory[b]
                    this.Pass(a, Arithmetic.chain weight byA)
                    this.Pass(b, Arithmetic.chain weight byB)
                | Step.Choice(test, a, b) -> this.Pass((if memory[test] <> 0.0 then a else b), weight)
                | Step.Fused(_, slot) -> Calculus.AddScaled(Span.op_Implicit (this.Slot slot), weight, gradient)
                | Step.Loop(reduction, count, body, result) ->
                    this.Distribute(reduction, count, body, result, memory[instruction.Target], weight)

    /// A sum passes its weight to every position, and an extreme to the first that attains it.
    /// The body is evaluated again, so that memory does not grow with the count.
    member private this.Distribute
        (reduction: Reduction, count: int, body: Instruction[], result: int, total: float, weight: float)
        : unit =
        let mutable position = 0

        while position < count do
            this.Forward(body, position)
            let isExtreme = not reduction.IsSum && memory[result] = total

            if reduction.IsSum || isExtreme then
                this.Pass(result, weight)
                this.Backward(body, position)

            position <- if isExtreme then count else position + 1

    /// Returns the value, and overwrites the gradient unless that is empty.
    member this.Run() : float =
        this.Forward(routine.Instructions, 0)

        if not gradient.IsEmpty then
            gradient.Clear()
            this.Pass(routine.Result, 1.0)
            this.Backward(routine.Instructions, 0)

        memory[routine.Result]

/// A term as the solvers see it, with what has been proved of it, and the space that the proof is for.
type internal TermObjective(term: Term, isConvex: bool, strongConvexity: float, ?space: HyperbolicSpace) =
    let routine = Routine.ofTerm term

    interface IObjective with
        member _.IsConvex = isConvex
        member _.StrongConvexity = strongConvexity

        member this.Value(p) =
            (this :> IObjective).Evaluate(PointSpan.op_Implicit p, Span.Empty, 1)

        member this.Gradient(p) = Calculus.Gradient(this, p)

        member _.Evaluate(p, gradient, maxThreads) =
            match space with
            | Some own when not (own.Equals p.Space) ->
                invalidArg (nameof p) $"Spaces cannot be mixed: p lies in {p.Space}, but the objective is for {own}."
            | _ -> ()

            let memory = Scratch(Sweep.MemoryFor(routine, p.Space))

            try
                Sweep(routine, p, memory.Span, gradient, maxThreads).Run()
            finally
                memory.Dispose()
