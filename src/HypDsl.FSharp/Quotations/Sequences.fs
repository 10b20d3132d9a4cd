namespace HypDsl.FSharp

open System.Collections
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns
open HypDsl
open HypDsl.FSharp.Syntax

/// A collection of known length, as the expression of its element at a position.
[<NoEquality; NoComparison>]
type internal Sequence = { Count: int; At: Expr -> Expr }

module internal Sequences =
    let private ofValue (collection: Expr) (value: IEnumerable) : Sequence =
        match value with
        | :? PointCloud as cloud ->
            {
                Count = cloud.Count
                At = fun position -> <@@ cloud[(%%position: int)] @@>
            }
        | _ ->
            let elementType =
                (collection.Type :: List.ofArray (collection.Type.GetInterfaces())
                 |> List.find (fun t -> t.IsGenericType && t.GetGenericTypeDefinition() = typedefof<obj seq>))
                    .GenericTypeArguments[0]

            let list =
                System.Activator.CreateInstance(typedefof<ResizeArray<obj>>.MakeGenericType elementType) :?> IList

            for element in value do
                list.Add element |> ignore

            let listType = list.GetType()

            {
                Count = list.Count
                At =
                    fun position ->
                        Expr.PropertyGet(Expr.Value(list, listType), listType.GetProperty "Item", [ position ])
            }

    let private ofElements (elements: Expr list) : Sequence =
        {
            Count = elements.Length
            At =
                function
                | Value(:? int as position, _) -> elements[position]
                | _ -> raise UnrollingNeeded
        }

    let rec private (|ListLiteral|_|) (expression: Expr) : Expr list option =
        match expression with
        | NewUnionCase(case, []) when case.Name = "Empty" -> Some []
        | NewUnionCase(case, [ head; ListLiteral tail ]) when case.Name = "Cons" -> Some(head :: tail)
        | _ -> None

    /// The body of a `for` that yields once, as the value that it yields.
    let rec private (|YieldsOnce|_|) (expression: Expr) : Expr option =
        match expression with
        | Collection("Singleton", [ element ]) -> Some element
        | Coerce(YieldsOnce element, _) -> Some element
        | Let(variable, value, YieldsOnce element) -> Some(Expr.Let(variable, value, element))
        | _ -> None

    let map (f: Expr) (source: Sequence) : Sequence =
        { source with
            At = fun position -> Inlining.apply f [ source.At position ]
        }

    let private positions (count: int) : Sequence = { Count = count; At = id }

    let private pair (join: Expr list -> Expr) (first: Sequence) (second: Sequence) : Sequence =
        if first.Count <> second.Count then
            Refusal.raise "HYP005" $"Collections of {first.Count} and {second.Count} elements cannot be paired."

        { first with
            At = fun position -> join [ first.At position; second.At position ]
        }

    let private indexed (join: Expr list -> Expr) (source: Sequence) : Sequence =
        pair join (positions source.Count) source

    /// `reduce` is Inlining.reduce.
    let rec read (reduce: Expr -> Expr) (scope: Scope) (expression: Expr) : Sequence =
        let again = read reduce scope

        match reduce expression with
        | collection when not (scope.DependsOnPoint collection) -> ofValue collection (scope.Evaluate collection)
        | ListLiteral elements
        | NewArray(_, elements) -> ofElements elements
        | Core("CreateSequence", [ source ])
        | Collection(("ToList" | "ToArray" | "ToSeq" | "OfList" | "OfArray" | "OfSeq"), [ source ]) -> again source
        | Collection("Delay", [ f ]) -> again (Inlining.apply f [ <@@ () @@> ])
        | Collection("Map", [ f; source ]) -> map f (again source)
        | Collection("Collect", [ Lambda(item, YieldsOnce element); source ]) ->
            map (Expr.Lambda(item, element)) (again source)
        | Collection("Initialize", [ count; f ]) -> map f (positions (scope.Evaluate count))
        | Collection("MapIndexed", [ f; source ]) -> indexed (Inlining.apply f) (again source)
        | Collection("Indexed", [ source ]) -> indexed Expr.NewTuple (again source)
        | Collection("Map2", [ f; first; second ]) -> pair (Inlining.apply f) (again first) (again second)
        | Collection("Zip", [ first; second ]) -> pair Expr.NewTuple (again first) (again second)
        | other -> refuse other
