/// What the members that the compiler knows by name mean: its primitives, and those of unions, collections and sets.
module internal HypDsl.FSharp.Members

open System
open System.Reflection
open Microsoft.FSharp.Reflection
open HypDsl
open HypDsl.Compiler
open HypDsl.FSharp.Syntax

/// A call of a method or of a property's accessor.
[<NoEquality; NoComparison>]
type CallSite =
    {
        Method: MethodInfo
        /// The instance, if there is one, and the arguments, each with its type.
        Operands: (Type * Value) list
        Result: Type
    }

    member this.Owner: Type = this.Method.DeclaringType
    member this.Values: Value list = List.map snd this.Operands

    /// Its compiled name, without `get_`.
    member this.Name: string =
        if this.Method.Name.StartsWith "get_" then
            this.Method.Name.Substring 4
        else
            this.Method.Name

    member this.TypeArguments: Type list =
        [
            yield! this.Owner.GenericTypeArguments
            yield! this.Method.GetGenericArguments()
        ]

let private operand (stage: Stage) (t: Type, value: Value) : Expr =
    Encoding.tryHosted stage (Representation.hosted t) value
    |> Option.defaultWith (fun () -> Loops.lower stage (Representation.ofType t) value)

/// What the unknown cloud has besides its points by position. It shares its names with the start.
let tryUnknownCloud (stage: Stage) (call: CallSite) : Value option =
    match call.Operands with
    | (_, Code x) :: arguments when x.Type = DataType.UnknownCloud && call.Owner = typeof<PointCloud> ->
        let start: Expr = Arrays.Start.Of x

        match call.Name, arguments with
        | "Space", [] -> Some(Code(Read Jit.Evaluations.Space))
        | "Item", [ t, _ as name ] when t = typeof<string> ->
            Some(Code(stage.Hold(Arrays.Element.Of(x, Arrays.Locate.Of(start, operand stage name)))))
        | "IndexOf", [ name ] ->
            let indexOf = Func<PointCloud, string, int>(fun cloud name -> cloud.IndexOf name)
            Some(Code(stage.Hold(stage.Opaque(indexOf, [ start; operand stage name ], DataType.Int))))
        | "Names", [] ->
            let names =
                DataType(Kind.Array, call.Result, EquatableArray [| Representation.hosted typeof<string> |], false)

            Some(Code(stage.Hold(stage.Opaque(Func<PointCloud, _> _.Names, [ start ], names))))
        | _ -> None
    | _ -> None

/// A row of the table of primitives.
let tryPrimitive (stage: Stage) (call: CallSite) : Value option =
    // The table knows an operator by its name alone, which the user may have given another meaning.
    let isStandard =
        not (call.Name.StartsWith "op_")
        || call.Owner.FullName = Functions.FSharp
        || call.Owner = typeof<TangentVector>

    match
        Catalogue.Find(
            call.Owner.FullName,
            call.Name,
            [| for t, _ in call.Operands -> (Representation.hosted t).Kind |]
        ),
        call.Operands
    with
    | null, [ t, number ] when isOfCore call.Owner && call.Name = "ToDouble" && t = typeof<float> -> Some number
    | null, [ _, number ] when isOfCore call.Owner && call.Name = "FloatWithMeasure" -> Some number
    | null, _ -> None
    | row, operands when isStandard ->
        let applied = row.Of [| for each in operands -> operand stage each |]

        if applied.Kind = Kind.Array then
            Some(Code(stage.Hold applied))
        else
            Some(Code(stage.Place applied))
    | _ -> None

/// Another objective's value, or a set's projection or test.
let tryDeclared (stage: Stage) (call: CallSite) : Value option =
    match call.Operands with
    | [ t, instance; point, p ] when point = typeof<HPoint> && not call.Method.IsStatic ->
        let apply (contract: Type) (text: string) (make: Expr -> Expr -> Expr) =
            match instance with
            | Built _ -> None
            | _ when not (t.IsAssignableTo contract) -> None
            | _ ->
                let applied = make (operand stage (contract, instance)) (operand stage (point, p))
                Some(Code(stage.Place(applied.At(SourceSpan text))))

        match call.Name, p with
        | "Value", _ ->
            apply typeof<IObjective> "objective.Value p" (fun other p -> Measures.ObjectiveValue.Of(other, p))
        | "Project", _ -> apply typeof<IConvexSet> "set.Project p" (fun set p -> Measures.Project.Of(set, p))
        | "Contains", Code unknown when unknown.Is Jit.Evaluations.Point ->
            apply typeof<IConstraintSet> "set.Contains p" (fun set _ -> Jit.Membership.Of set)
        | "Contains", Code unknown when Arrays.IsUnknownPoint unknown && t.IsAssignableTo typeof<IConstraintSet> ->
            "give the set itself as a constraint, which holds every point, or use Sets.Each"
            |> Refusal.notDifferentiable "'Contains'"
        | _ -> None
    | _ -> None

let tryIsCase (stage: Stage) (t: Type) (case: int) (union: Value) : Value option =
    Encoding.tryCase stage t union
    |> Option.map (fun actual ->
        Ground.combine stage [ actual ] (fun inputs -> unbox inputs[0] = case)
        |> Option.defaultWith (fun () -> Code(Operators.Equal.Of(Pipes.whole stage actual, Literal.Of case))))

/// A field of a record or a union, a union's `IsCase`, or a comparison with a case that has no fields.
let tryStructural (stage: Stage) (call: CallSite) : Value option =
    let caseWhere (t: Type) (test: UnionCaseInfo -> bool) =
        if FSharpType.IsUnion(t, true) && not (Representation.cases t).IsEmpty then
            FSharpType.GetUnionCases(t, true) |> Array.tryFind test |> Option.map _.Tag
        else
            None

    match call.Operands with
    | [ t, whole ] when call.Method.Name.StartsWith "get_" ->
        let field (case, layout: Representation.CaseLayout) =
            layout.Properties
            |> List.tryFindIndex (fun property -> property.GetMethod.HasSameMetadataDefinitionAs call.Method)
            |> Option.bind (fun field -> Encoding.tryField stage t case field whole)

        Representation.cases t
        |> List.indexed
        |> List.tryPick field
        |> Option.orElseWith (fun () ->
            caseWhere t (fun case -> call.Name = "Is" + case.Name)
            |> Option.bind (fun case -> tryIsCase stage t case whole))
    | ([ t, union; _, Known other ] | [ t, Known other; _, union ]) when
        call.Owner.FullName = Functions.FSharp
        && (call.Name = "op_Equality" || call.Name = "op_Inequality")
        ->
        caseWhere t (fun case ->
            case.GetFields().Length = 0
            && case = fst (FSharpValue.GetUnionFields(other, t, true)))
        |> Option.bind (fun case -> tryIsCase stage t case union)
        |> Option.map (fun test ->
            if call.Name = "op_Equality" then
                test
            else
                Code(Expr.op_LogicalNot (Encoding.test stage test)))
    | _ -> None

/// The type arguments of a function or a member of lists, arrays or sequences.
let (|OfCollection|_|) (call: CallSite) : Type list option =
    match call.Owner.Name, call.Name, call.Operands with
    | ("SeqModule" | "ListModule" | "ArrayModule"), _, _
    | _, ("op_Append" | "CreateSequence" | "GetArray" | "SetArray" | "GetArraySlice"), _ when isOfCore call.Owner ->
        Some call.TypeArguments
    | _,
      ("Length" | "Count" | "IsEmpty" | "Head" | "Tail" | "Item" | "set_Item" | "Add" | "ToArray" | "GetSlice"),
      (t, _) :: others when
        not call.Method.IsStatic
        && (call.Name <> "Item" || fst others.Head = typeof<int>)
        ->
        Representation.itemType t |> Option.map List.singleton
    | _ -> None

/// A query, or a change to an array that the function has made.
let tryCollection (stage: Stage) (call: CallSite) : Value option =
    let change (row: Primitive) (array: Expr) (positions: Value list) (item: Type) (value: Value) =
        let stored = Loops.lower stage (Representation.ofType item) value
        stage.Mutations.NoteChange array
        stage.Add(Do(row.Of [| array; yield! List.map (Pipes.whole stage) positions; stored |]))
        Some(Known null)

    match call, call.Name, call.Values with
    | OfCollection [ item ], ("SetArray" | "Set" | "set_Item"), [ Code array; position; value ] when
        stage.Mutations.IsShared array
        ->
        change Arrays.Store array [ position ] item value
    | OfCollection [ item ], "Add", [ Code array; value ] when stage.Mutations.IsShared array ->
        change Arrays.Append array [] item value
    | OfCollection types, name, values ->
        let name =
            if name = "Item" && not call.Method.IsStatic then
                "Get"
            else
                name

        Combinators.tryRead stage (call.Owner.Name = "SeqModule") name types values
    | _ -> None

/// The Library's definition of a function of FSharp.Core.
let tryLibrary (call: CallSite) : Quotation option =
    match call with
    | OfCollection types ->
        let modules =
            if call.Owner.Name = "SeqModule" then
                [ "OfCollections" ]
            else
                [ "OfListsAndArrays"; "OfEqualLengths"; "OfCollections" ]

        modules |> List.tryPick (fun name -> Definitions.ofLibrary name call.Name types)
    | _ when not (isOfCore call.Owner) -> None
    | _ when call.Owner.Name = "OptionModule" -> Definitions.ofLibrary "OfOptions" call.Name call.TypeArguments
    | _ when call.Owner.Name = "MapModule" -> Definitions.ofLibrary "OfMaps" call.Name call.TypeArguments
    | _ when call.Owner.FullName = Functions.FSharp -> Definitions.ofLibrary "OfOperators" call.Name call.TypeArguments
    | _ -> None
