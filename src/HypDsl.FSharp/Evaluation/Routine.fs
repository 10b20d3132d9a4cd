namespace HypDsl.FSharp

open System.Collections.Generic

/// One step of an evaluation. Operands are the numbers of registers.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Step =
    | Constant of float
    | Each of float[]
    | Measure of Measure
    | Negate of int
    | Abs of int
    | Apply of Function * int
    | Binary of Operator * int * int
    | Choice of test: int * whenTrue: int * whenFalse: int
    /// A vectorised sum, which keeps its gradient in a numbered slot until its weight is known.
    | Fused of FusedSum.ISum * slot: int
    | Loop of Reduction * count: int * body: Instruction[] * result: int

and [<NoEquality; NoComparison>] internal Instruction = { Target: int; Step: Step }

/// A term laid out as instructions, each after those that it reads.
[<NoEquality; NoComparison>]
type internal Routine =
    {
        Instructions: Instruction[]
        Result: int
        Registers: int
        Slots: int
    }

module internal Routine =
    let ofTerm (root: Term) : Routine =
        let variesByPosition = Term.variesByPosition ()
        let outer = List<Instruction>()
        let bodies = Stack<List<Instruction>>()
        let registers, slots = ref 0, ref 0

        let next (counter: int ref) =
            counter.Value <- counter.Value + 1
            counter.Value - 1

        let loop register reduction count body =
            bodies.Push(List())
            let result = register body
            Step.Loop(reduction, count, bodies.Pop().ToArray(), result)

        let stepOf register term =
            match term with
            | Term.Constant value -> Step.Constant value
            | Term.Each values -> Step.Each values
            | Term.Measure measure -> Step.Measure measure
            | Term.Negate a -> Step.Negate(register a)
            | Term.Abs a -> Step.Abs(register a)
            | Term.Apply(f, a) -> Step.Apply(f, register a)
            | Term.Binary(operator, a, b) -> Step.Binary(operator, register a, register b)
            | Term.Choice(test, a, b) -> Step.Choice(register test, register a, register b)
            | Term.Reduce(Reduction.Sum, count, body) ->
                match FusedSum.tryCreate body with
                | Some sum -> Step.Fused(sum, next slots)
                | None -> loop register Reduction.Sum count body
            | Term.Reduce(reduction, count, body) -> loop register reduction count body

        // What does not change within a loop is computed once, before it.
        let emit register term =
            let step = stepOf register term
            let instruction = { Target = next registers; Step = step }
            (if variesByPosition term then bodies.Peek() else outer).Add instruction
            instruction.Target

        let result = Term.memoize emit root

        {
            Instructions = outer.ToArray()
            Result = result
            Registers = registers.Value
            Slots = slots.Value
        }
