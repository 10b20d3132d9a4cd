/// Turns collections into loops, and into the arrays that loops fill.
module internal HypDsl.FSharp.Loops

open System
open HypDsl.Compiler
open HypDsl.FSharp.Pipes

/// A loop this short is written out, which lets the convexity rules see every number in it.
[<Literal>]
let private LongestUnrolled = 16

/// Nested loops multiply, so none is written out once the code has this many operations.
[<Literal>]
let private UnrollingBudget = 2000

/// The positions of a run that is to be written out.
let (|Unrolled|_|) (stage: Stage) (run: Run) : Value list option =
    match run.Count with
    | Known(:? int as count) when
        count <= 1
        || run.IsListed
        || (count <= LongestUnrolled && stage.Size < UnrollingBudget)
        ->
        Some(List.init count (box >> Known))
    | _ -> None

/// A loop over a run, its current item, and what is known of the rows that reach its body.
let loop (stage: Stage) (run: Run) : Counting * (unit -> Value) * RowFilter list option =
    let index = stage.Fresh("i", DataType.Int)

    let upTo (start: Expr) (finish: Expr) =
        Counting(index, start, finish.At(SourceSpan "items"))

    let range, position, reachedBy =
        match run.Count with
        | Known(:? int as count) ->
            let positions =
                {
                    Rows = Rows(count, Read index, None)
                    ValueAt = box
                    Provenance = Provenance.RowNumbers
                }

            upTo (Literal.Of 0) (Literal.Of count), Data positions, (if count > 0 then None else Some [])
        | Data counts ->
            let start, positions = nest stage counts (fun _ -> Read index)
            upTo start (Operators.Add.Of(start, whole stage run.Count)), Data positions, Some []
        | count -> upTo (Literal.Of 0) (whole stage count), Code(Read index), Some []

    range, (fun () -> run.At position), reachedBy

/// Writes a statement for each item.
let rec iterate (stage: Stage) (action: Value -> unit) (collection: Value) : unit =
    let each action run =
        match run with
        | Unrolled stage positions -> positions |> List.iter (run.At >> action)
        | _ ->
            let range, current, reachedBy = loop stage run
            stage.Add(For(range, stage.Statements(reachedBy, current >> action)))

    match force stage collection with
    | Indexed run -> each action run
    | Nested run -> each (iterate stage action) run
    | Either(test, first, second) ->
        Encoding.branch stage (Encoding.test stage test) (fun () -> iterate stage action first) (fun () ->
            iterate stage action second)

/// A new array of the items, on the tape.
let rec collect (stage: Stage) (item: DataType) (collection: Value) : Expr =
    match force stage collection with
    | Indexed(Unrolled stage positions as run) ->
        let items = positions |> List.map (run.At >> lower stage item) |> Array.ofList
        stage.Hold(ArrayOf(DataType.OwnedArray item, EquatableArray items))
    | Indexed run ->
        let range, current, reachedBy = loop stage run
        let term = stage.Scoped(reachedBy, item, current >> lower stage item)
        stage.Hold(Reduce(Reduction.Collect, range, null, term, EdgeCases()))
    | pipe ->
        let array = stage.Hold(NewArray(item, Literal.Of 0))

        ofPipe pipe
        |> iterate stage (fun value -> stage.Add(Do(Arrays.Append.Of(array, lower stage item value))))

        array

/// A value as an expression that may carry a derivative.
and lower (stage: Stage) (dataType: DataType) (value: Value) : Expr =
    Encoding.lower (collect stage) stage dataType value

/// Items that have been evaluated. They are put in an array only if one is picked at run time.
let listed (stage: Stage) (item: Type) (values: Value list) : Run =
    let values = values |> List.map stage.Keep |> Array.ofList

    let rec run =
        {
            Count = Known values.Length
            At =
                fun position ->
                    match position with
                    | Known(:? int as known) -> unbox<Value>(stage.Attempt(fun () -> values[known]))
                    | _ ->
                        (ofArray stage (collect stage (Representation.ofType item) (ofPipe (Indexed run)))).At position
            IsListed = true
        }

    run

/// As `force`. A sequence with mutable state of its own can run only once and in order, and so is put in an array.
let forceStateless (stage: Stage) (item: Type) (collection: Value) : Pipe =
    let before = stage.Mutations.Count
    let pipe = force stage collection

    if stage.Mutations.Count > before then
        Indexed(ofArray stage (collect stage (Representation.ofType item) (ofPipe pipe)))
    else
        pipe

/// The items by position, for which they may have to be put in an array.
let indexed (stage: Stage) (item: Type) (collection: Value) : Run =
    match forceStateless stage item collection with
    | Indexed run -> run
    | pipe -> ofArray stage (collect stage (Representation.ofType item) (ofPipe pipe))

/// As `indexed`, for a use that may skip some items. If it is lazy, it must also take each of them in its turn.
let selective (stage: Stage) (isLazy: bool) (item: Type) (collection: Value) : Run =
    if stage.Mutations.Any then
        let run = stage.Mutations.Barring(isLazy, fun () -> indexed stage item collection)

        { run with
            At = fun position -> stage.Mutations.Barring(false, fun () -> run.At position)
        }
    else
        indexed stage item collection

/// Evaluates the items here and now.
let freeze (stage: Stage) (item: Type) (collection: Value) : Value =
    match force stage collection with
    | Indexed(Unrolled stage positions as run) ->
        ofPipe (Indexed(listed stage item (positions |> List.map (run.At >> stage.Keep))))
    | pipe ->
        let array = collect stage (Representation.ofType item) (ofPipe pipe)

        match pipe with
        | Indexed { Count = Known _ as count } -> stage.Lengths[array] <- count
        | _ -> ()

        Code array

/// The collection, as one whose items may be read in any order and more than once.
let settle (stage: Stage) (item: Type) (collection: Value) : Value =
    if stage.Mutations.Any then
        freeze stage item collection
    else
        remember stage collection
