namespace HypDsl.FSharp

open Microsoft.FSharp.Quotations

/// Something that must be the same at every position of a reduction is not, so the reduction has to be written out.
exception internal UnrollingNeeded

/// A reduction whose body is being read.
type internal Loop(count: int) =
    let position = Var("position", typeof<int>)
    let tables = ResizeArray<Expr * obj>()

    member _.Count: int = count
    member _.Position: Var = position

    /// The values of an expression at all positions. Equal expressions share one table, so that they stay equal.
    member _.Tabulate<'Value, 'Table>(expression: Expr, pack: 'Value[] -> 'Table) : 'Table =
        match tables |> Seq.tryFind (fun (known, _) -> known = expression) with
        | Some(_, table) -> unbox table
        | None ->
            let table = pack (Values.tabulate position count expression)
            tables.Add(expression, box table)
            table

/// The variables that are free in the part of a quotation being read.
[<NoEquality; NoComparison>]
type internal Scope =
    {
        Point: Var
        Loop: Loop option
        /// How many more function bodies may be read. It stops a recursion that never ends.
        Fuel: int ref
    }

    member this.DependsOnPoint(expression: Expr) : bool = Syntax.mentions this.Point expression

    member this.DependsOnPosition(expression: Expr) : bool =
        this.Loop
        |> Option.exists (fun loop -> Syntax.mentions loop.Position expression)

    member this.IsKnown(expression: Expr) : bool =
        not (this.DependsOnPoint expression || this.DependsOnPosition expression)

    /// The value of an expression that has to be one and the same everywhere.
    member this.Evaluate<'T>(expression: Expr) : 'T =
        if this.DependsOnPoint expression then
            Syntax.refuse expression
        elif this.DependsOnPosition expression then
            raise UnrollingNeeded
        else
            unbox (Values.evaluate expression)
