/// Sums, extremes and searches over collections, as the reductions of the IR.
module internal HypDsl.FSharp.Folds

open System
open HypDsl.Compiler
open HypDsl.FSharp.Pipes
open HypDsl.FSharp.Loops

let private skippingNaN = EdgeCases(true, false)
let private allowingEmpty = EdgeCases(false, true)

let private neutral (reduction: Reduction) (dataType: DataType) : Expr =
    match reduction with
    | Reduction.Max -> Literal.Of -infinity
    | Reduction.Min -> Literal.Of infinity
    | Reduction.All -> Literal.Of true
    | _ -> Literal.Default dataType

let private over
    (stage: Stage)
    (reduction: Reduction)
    (edges: EdgeCases)
    (dataType: DataType)
    (term: Value -> Expr)
    (run: Run)
    : Expr =
    let join (total: Expr) (next: unit -> Expr) : Expr =
        match reduction with
        | Reduction.All -> Encoding.choose stage dataType total next (fun () -> Literal.Of false)
        | Reduction.Any -> Encoding.choose stage dataType total (fun () -> Literal.Of true) next
        | Reduction.Max -> stage.Place(Functions.Max.Of(total, next ()))
        | Reduction.Min -> stage.Place(Functions.Min.Of(total, next ()))
        | _ -> stage.Place(Operators.Add.Of(total, next ()))

    match run with
    | Unrolled stage [] -> neutral reduction dataType
    | Unrolled stage (first :: others) ->
        let total =
            (term (run.At first), others)
            ||> List.fold (fun total position -> join total (fun () -> term (run.At position)))

        if reduction = Reduction.Average then
            stage.Place(Operators.Divide.Of(total, Literal.Of(float (others.Length + 1))))
        else
            total
    | _ ->
        let range, current, reachedBy = loop stage run
        // A search stops at the item that decides it, so the later ones may never be reached.
        let reachedBy = if dataType = DataType.Bool then Some [] else reachedBy
        stage.Hold(Reduce(reduction, range, null, stage.Scoped(reachedBy, dataType, current >> term), edges))

/// A sum or a search, or an extreme that is infinite if there is no item.
let rec reduce (stage: Stage) (reduction: Reduction) (dataType: DataType) (collection: Value) : Expr =
    let again = reduce stage reduction dataType
    let over = over stage reduction allowingEmpty dataType

    match force stage collection with
    | Indexed run -> over (Encoding.scalar stage dataType) run
    | Nested run -> over again run
    | Either(test, first, second) ->
        Encoding.choose stage dataType (Encoding.test stage test) (fun () -> again first) (fun () -> again second)

/// The pipe, as one that may be run twice.
let private repeatable (stage: Stage) (item: Type) (collection: Value) : Pipe =
    forceStateless
        stage
        item
        (if collection.IsPiped then
             settle stage item collection
         else
             collection)

/// The number of items, as a float so that the fused pass can count them.
let private tally (stage: Stage) (pipe: Pipe) : Expr =
    ofPipe pipe
    |> transform stage (fun run -> Indexed { run with At = fun _ -> Known 1.0 })
    |> reduce stage Reduction.Sum DataType.Number

let length (stage: Stage) (item: Type) (collection: Value) : Value =
    match repeatable stage item collection with
    | Indexed { Count = Code count } -> Code(stage.Place count)
    | Indexed run -> run.Count
    | pipe -> Code(Operators.ToInt.Of(tally stage pipe))

let private noItems () : exn =
    ArgumentException("The input sequence was empty.", "source")

let private requireItems (stage: Stage) (run: Run) : unit =
    match run.Count with
    | Known(:? int as 0) when stage.IsSurelyReached ->
        Refusal.raise "HYP005" "An empty collection has no average, maximum or minimum."
    | Known(:? int as 0) -> raise (DeferredException(noItems ()))
    | _ -> ()

/// An average, a maximum or a minimum, which needs an item.
let summarise (stage: Stage) (reduction: Reduction) (item: Type) (collection: Value) : Expr =
    let dataType = Representation.hosted item

    match
        (if dataType = DataType.Int then
             Indexed(indexed stage item collection)
         else
             repeatable stage item collection)
    with
    | Indexed run ->
        requireItems stage run
        over stage reduction (EdgeCases()) dataType (Encoding.scalar stage dataType) run
    | pipe ->
        let count = stage.Hold(tally stage pipe)
        let hasItems = Operators.Greater.Of(count, Literal.Of 0.0)

        let result () : Expr =
            if reduction = Reduction.Average then
                Operators.Divide.Of(reduce stage Reduction.Sum dataType (ofPipe pipe), count)
            else
                reduce stage reduction dataType (ofPipe pipe)

        // The test is made an operand of the failure, so that nothing can move the failure out from under it.
        let fail = Func<bool, float>(fun _ -> raise (noItems ()))

        Encoding.choose stage dataType hasItems result (fun () -> stage.Opaque(fail, [ hasItems ], dataType))

/// The first item whose key is least or greatest.
let pick (stage: Stage) (reduction: Reduction) (key: Type) (keyOf: Value -> Value) (items: Run) : Value =
    requireItems stage items
    let keys, dataType = mapRun keyOf items, Representation.hosted key

    let keys =
        if keys.IsListed then
            indexed stage key (Code(collect stage dataType (ofPipe (Indexed keys))))
        else
            keys

    let range, current, reachedBy = loop stage keys

    let term =
        stage.Scoped(reachedBy, dataType, current >> Encoding.scalar stage dataType)

    let best = Reduce(reduction, range, null, term, skippingNaN)
    items.At(Code(stage.Hold(Expr.op_Subtraction (best, range.Start), "best")))

/// The items in the order of their keys.
let sort (stage: Stage) (isDescending: bool) (key: Type) (keyOf: Value -> Value) (items: Run) : Run =
    let keys =
        collect stage (Representation.hosted key) (ofPipe (Indexed(mapRun keyOf items)))

    let order =
        indexed stage typeof<int> (Code(Arrays.Order.Of(keys, Literal.Of isDescending)))

    { mapRun items.At order with
        Count = items.Count
    }
