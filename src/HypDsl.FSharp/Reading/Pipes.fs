/// Collections whose items may depend on the point: how they are made and changed. `Loops` runs over them.
module internal HypDsl.FSharp.Pipes

open System
open System.Collections
open System.Collections.Generic
open HypDsl
open HypDsl.Compiler

/// A sequence that is computed as it goes is taken to be endless beyond this.
[<Literal>]
let private LongestSequence = 16_777_216

let ofPipe (pipe: Pipe) : Value = Piped(fun () -> pipe)

let whole (stage: Stage) (value: Value) : Expr =
    Encoding.scalar stage DataType.Int value

/// Arithmetic on counts and positions, now if they are known and otherwise by the code given.
let calculate (stage: Stage) (now: int -> int -> int) (later: Expr -> Expr -> Expr) (a: Value) (b: Value) : Value =
    Ground.combine stage [ a; b ] (fun inputs -> now (unbox inputs[0]) (unbox inputs[1]))
    |> Option.defaultWith (fun () -> Code(stage.Hold(later (whole stage a) (whole stage b))))

let plus (stage: Stage) (a: Value) (b: Value) : Value =
    match a with
    | Known(:? int as 0) -> b
    | _ -> calculate stage (+) (fun a b -> Operators.Add.Of(a, b)) a b

/// The count and the items of one of the user's collections.
let private listing (stage: Stage) (collection: obj) : int * (int -> obj) =
    let enumerate (items: IEnumerable) =
        let list = ArrayList()

        for item in items do
            if list.Add item >= LongestSequence then
                $"it has over {LongestSequence} items, and may be endless; cut it short first, or make it an array"
                |> Refusal.notDifferentiable "A sequence"

        list

    match collection with
    | null -> 0, fun _ -> null
    | :? PointCloud as cloud -> cloud.Count, fun position -> cloud[position]
    | :? IList as list -> list.Count, fun position -> list[position]
    | _ ->
        if not (stage.Enumerated.ContainsKey collection) then
            stage.Enumerated[collection] <- enumerate (unbox collection)

        let list = stage.Enumerated[collection]
        list.Count, fun position -> list[position]

/// The rows of the rounds inside each row, with the first of them for each row, and the position of each.
let nest (stage: Stage) (counts: Series) (indexOf: Expr -> Expr) : Expr * Series =
    let starts = Array.zeroCreate<int> counts.Rows.Count
    let parents = ResizeArray()

    for row in stage.Reaching counts.Rows do
        starts[row] <- parents.Count
        parents.AddRange(Seq.replicate (unbox (counts.ValueAt row)) row)

    let start =
        whole
            stage
            (Data
                { counts with
                    ValueAt = fun row -> starts[row]
                })

    let rows =
        Rows(parents.Count, indexOf start, Some(counts.Rows, parents.ToArray()), IsLookup = counts.Rows.IsLookup)

    start,
    {
        Rows = rows
        ValueAt = fun row -> box (row - starts[parents[row]])
        Provenance = Provenance.Computed
    }

let private ofKnown (stage: Stage) (collection: obj) : Run =
    let count, itemAt =
        unbox<int * (int -> obj)>(stage.Attempt(fun () -> listing stage collection))

    let inOrder rows =
        Data
            {
                Rows = rows
                ValueAt = itemAt
                Provenance = Provenance.ItemsOf collection
            }

    let at position =
        match position with
        | Data {
                   Provenance = Provenance.RowNumbers
                   Rows = rows
               } when rows.Count = count -> inOrder rows
        | Code _ when count = 0 -> Known(stage.Attempt(fun () -> raise (IndexOutOfRangeException())))
        | Code index -> inOrder (stage.Lookup(count, index))
        | _ -> (Ground.combine stage [ position ] (fun inputs -> itemAt (unbox inputs[0]))).Value

    {
        Count = Known count
        At = at
        IsListed = false
    }

/// A collection for each row.
let private ofData (stage: Stage) (collections: Series) : Run =
    let lists =
        stage.Tabulate(collections.Rows, fun row -> listing stage (collections.ValueAt row))

    let counts =
        stage.Tabulate(lists.Rows, fun row -> box (fst (unbox<int * (int -> obj)>(lists.ValueAt row))))

    let itemOf (inputs: obj[]) =
        snd (unbox<int * (int -> obj)> inputs[0]) (unbox inputs[1])

    let lookUp position =
        let offset = Folding.Checked.Of(whole stage position, whole stage (Data counts))

        let _, positions =
            nest stage counts (fun start -> stage.Hold(Operators.Add.Of(start, offset)))

        positions.Rows.IsLookup <- true
        (Ground.combine stage [ Data lists; Data positions ] itemOf).Value

    {
        Count = Data counts
        At =
            fun position ->
                Ground.combine stage [ Data lists; position ] itemOf
                |> Option.defaultWith (fun () -> lookUp position)
        IsListed = false
    }

let ofArray (stage: Stage) (array: Expr) : Run =
    {
        Count = stage.Lengths.GetValueOrDefault(array, Code(Arrays.Count.Of array))
        At =
            fun position ->
                stage.Mutations.NoteRead array
                Code(stage.Place(Arrays.Element.Of(array, whole stage position)))
        IsListed = false
    }

let force (stage: Stage) (collection: Value) : Pipe =
    stage.Step()
    Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack()

    match collection with
    | Piped pipe -> pipe ()
    | Known known -> Indexed(ofKnown stage known)
    | Data series -> Indexed(ofData stage series)
    | Code array when array.Kind = Kind.Array ->
        stage.Mutations.RequireCurrent array
        Indexed(ofArray stage (stage.Hold array))
    | _ ->
        "code that cannot be read makes it anew at each evaluation; let that return an array"
        |> Refusal.notDifferentiable "A collection"

/// The collection, as one that runs the user's own functions only once for an item, however often that is read.
let remember (stage: Stage) (collection: Value) : Value =
    let memo = Memo()

    let rec wrap (positions: obj list) (value: Value) : Value =
        let within (finish: obj list -> Value -> Value) (run: Run) =
            let at position =
                let positions =
                    match position with
                    | Known known -> known :: positions
                    | _ -> positions

                stage.Remembering(memo, positions, fun () -> run.At position)
                |> finish positions

            { run with At = at }

        match value with
        | Piped _ ->
            Piped(fun () ->
                match stage.Remembering(memo, positions, fun () -> force stage value) with
                | Indexed run -> Indexed(within (fun _ item -> item) run)
                | Nested run -> Nested(within wrap run)
                | Either(test, first, second) -> Either(test, wrap positions first, wrap positions second))
        | _ -> value

    wrap [] collection

/// Changes each run of plain items, however deep it lies.
let rec transform (stage: Stage) (change: Run -> Pipe) (collection: Value) : Value =
    Piped(fun () ->
        match force stage collection with
        | Indexed run -> change run
        | Nested run ->
            Nested
                { run with
                    At = run.At >> transform stage change
                }
        | Either(test, first, second) -> Either(test, transform stage change first, transform stage change second))

let mapRun (f: Value -> Value) (run: Run) : Run = { run with At = run.At >> f }

let map (stage: Stage) (f: Value -> Value) (collection: Value) : Value =
    transform stage (mapRun f >> Indexed) collection

/// The ints from the first up to the last. Bounds that differ from row to row are left to run time, as they cost no table.
let range (stage: Stage) (first: Value) (step: int) (last: Value) : Value =
    let atRunTime bound =
        match bound with
        | Known _ -> bound
        | _ -> Code(stage.Hold(whole stage bound))

    let first, stride = atRunTime first, Literal.Of step

    let rounds (first: Expr) (last: Expr) : Expr =
        let span = Expr.op_Addition (Expr.op_Subtraction (last, first), stride)
        Functions.Max.Of(Literal.Of 0, (if step = 1 then span else Operators.Divide.Of(span, stride)))

    let advance position =
        if step = 1 then
            position
        else
            calculate stage (*) (fun a b -> Operators.Multiply.Of(a, b)) position (Known step)

    Indexed
        {
            Count =
                calculate stage (fun first last -> max 0 ((last - first + step) / step)) rounds first (atRunTime last)
            At = advance >> plus stage first
            IsListed = false
        }
    |> ofPipe
