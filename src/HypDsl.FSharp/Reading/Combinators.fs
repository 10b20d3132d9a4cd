/// The functions of the Seq, List and Array modules that the Library is written in.
module internal HypDsl.FSharp.Combinators

open System
open HypDsl.Compiler
open HypDsl.FSharp.Pipes
open HypDsl.FSharp.Loops

let private (|Function|_|) (value: Value) : (Value -> Value) option =
    match value with
    | Closure(apply, _) -> Some apply
    | _ -> None

let applyAll (f: Value) (arguments: Value list) : Value =
    (f, arguments)
    ||> List.fold (fun f argument ->
        match f with
        | Function apply -> apply argument
        | _ -> invalidArg (nameof f) "It is not a function.")

let concatenate (stage: Stage) (parts: Value list) : Value =
    ofPipe (Nested(listed stage typeof<obj> parts))

/// A list that is written out stays one whose length is known.
let prepend (stage: Stage) (item: Type) (heads: Value list) (tail: Value) : Value =
    match force stage tail with
    | Indexed(Unrolled stage positions as run) ->
        ofPipe (Indexed(listed stage item (heads @ List.map run.At positions)))
    | rest -> concatenate stage [ ofPipe (Indexed(listed stage item heads)); ofPipe rest ]

/// A function of two counts, which may throw.
let private counted (stage: Stage) (f: int -> int -> int) : Value -> Value -> Value =
    calculate stage f (fun a b -> stage.Opaque(Func<int, int, int> f, [ a; b ], DataType.Int))

let private same (first: int) (second: int) : int =
    if first = second then
        first
    else
        Refusal.raise "HYP005" $"Collections of {first} and {second} elements cannot be paired."

let private atMost (available: int) (wanted: int) : int =
    if wanted >= 0 && wanted <= available then
        wanted
    else
        invalidOp $"The collection has {available} elements, so {wanted} cannot be taken or skipped."

let private isScalar (t: Type) : bool = t = typeof<float> || t = typeof<int>

/// The value of a call of one of these functions, or None for any other. `types` are its type arguments, of which the
/// first is usually that of the items.
let tryRead (stage: Stage) (isLazy: bool) (name: string) (types: Type list) (arguments: Value list) : Value option =
    let run = selective stage isLazy types.Head
    let all = settle stage types.Head >> indexed stage types.Head
    let later (make: unit -> Run) = Some(Piped(make >> Indexed))
    let code (value: Expr) = Some(Code value)
    let result = List.last types

    let direction greatest least =
        if name.StartsWith "Max" then greatest else least

    let search reduction test items =
        code (Folds.reduce stage reduction DataType.Bool (map stage test items))

    // A function without a projection, such as `sum`, is read as its twin with one, `sumBy id`.
    let projected =
        match arguments with
        | [ Function f; items ] -> Some(f, items)
        | [ items ] -> Some(id, items)
        | _ -> None

    match name, arguments, projected with
    | ("ToList" | "ToArray" | "ToSeq" | "OfList" | "OfArray" | "OfSeq" | "Copy" | "CreateSequence"), [ items ], _ ->
        Some(Piped(fun () -> force stage items))
    | "Cache", [ Piped _ as items ], _ -> Some(ofPipe (Indexed(stage.Mutations.Barring(true, fun () -> all items))))
    | "Cache", [ items ], _ -> Some(ofPipe (Indexed(run items)))
    | "Delay", [ Function f ], _ -> Some(Piped(fun () -> force stage (f (Known null))))
    | "Empty", [], _ -> Some(ofPipe (Indexed(listed stage result [])))
    | "Singleton", [ item ], _ -> Some(ofPipe (Indexed(listed stage result [ item ])))
    | ("Append" | "op_Append"), parts, _ -> Some(concatenate stage parts)
    | "Initialize", [ count; Function f ], _ ->
        let count = stage.Keep count

        later (fun () ->
            {
                Count = count
                At = f
                IsListed = false
            })
    | "Map", _, Some(f, items) -> Some(map stage f items)
    | ("Collect" | "Concat"), _, Some(f, items) -> Some(transform stage (mapRun f >> Nested) items)
    | "MapIndexed", [ f; items ], _ ->
        later (fun () ->
            let items = run items in

            { items with
                At = fun position -> applyAll f [ position; items.At position ]
            })
    | ("Map2" | "Zip"), _, _ when name = "Map2" || not isLazy ->
        let pair = typedefof<obj * obj>.MakeGenericType(types[0], types[1])

        let join =
            if name = "Zip" then
                (fun both -> Built(pair, 0, List.map stage.Keep both))
            else
                applyAll arguments.Head

        later (fun () ->
            let first, second =
                run arguments[arguments.Length - 2], selective stage isLazy types[1] (List.last arguments)

            {
                Count = counted stage (if isLazy then min else same) first.Count second.Count
                At = fun position -> join [ first.At position; second.At position ]
                IsListed = first.IsListed || second.IsListed
            })
    | ("Take" | "Truncate"), [ count; items ], _ ->
        let limit =
            if name = "Take" then
                atMost
            else
                fun available wanted -> Math.Clamp(wanted, 0, available)

        later (fun () ->
            let items = run items in

            { items with
                Count = counted stage limit items.Count count
            })
    | "Skip", [ count; items ], _ ->
        later (fun () ->
            let items, count = run items, stage.Keep count

            { items with
                Count = counted stage (fun available wanted -> available - atMost available wanted) items.Count count
                At = plus stage count >> items.At
            })
    | "Reverse", [ items ], _ ->
        later (fun () ->
            let items = all items

            { items with
                At =
                    counted stage (fun count position -> count - 1 - position) items.Count
                    >> items.At
            })
    | ("Length" | "Count"), [ items ], _ -> Some(Folds.length stage types.Head items)
    | ("Item" | "Get" | "GetArray"), [ first; second ], _ ->
        // The module's `item` takes the position first, and the indexers take it last.
        let position, items = if name = "Item" then first, second else second, first
        let items = selective stage false types.Head items

        let within count position =
            if position >= 0 && position < count then
                position
            else
                raise (IndexOutOfRangeException())

        match position, items.Count with
        | Code index, _ -> Some(items.At(Code(stage.Hold index)))
        | _, Code _ -> Some(items.At position)
        | _ -> Some(items.At(counted stage within items.Count position))
    | "ForAll", _, Some(test, items) -> search Reduction.All test items
    | "Exists", _, Some(test, items) -> search Reduction.Any test items
    | _ when not (isScalar result) -> None
    | ("Sum" | "SumBy"), _, Some(f, items) ->
        code (Folds.reduce stage Reduction.Sum (Representation.hosted result) (map stage f items))
    | ("Average" | "AverageBy"), _, Some(f, items) ->
        code (Folds.summarise stage Reduction.Average result (map stage f items))
    | ("Max" | "Min"), [ items ], _ -> code (Folds.summarise stage (direction Reduction.Max Reduction.Min) result items)
    | ("MaxBy" | "MinBy"), _, Some(key, items) ->
        Some(Folds.pick stage (direction Reduction.ArgMax Reduction.ArgMin) result key (all items))
    | ("Sort" | "SortBy" | "SortDescending" | "SortByDescending"), _, Some(key, items) ->
        later (fun () -> Folds.sort stage (name.EndsWith "Descending") result key (all items))
    | _ -> None
