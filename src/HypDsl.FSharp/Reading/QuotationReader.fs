namespace HypDsl.FSharp

open System
open System.Runtime.CompilerServices
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.ExprShape
open Microsoft.FSharp.Quotations.Patterns
open Microsoft.FSharp.Reflection
open HypDsl
open HypDsl.Compiler
open HypDsl.FSharp.Syntax
open HypDsl.FSharp.SideEffects
open HypDsl.FSharp.Members

/// A partial evaluator. It runs what it can of a quotation now, inlines the functions, and leaves IR for the rest.
type internal QuotationReader private (stage: Stage) =
    /// A list that is used several times is still fused into each use, but in a chain of them the uses would multiply.
    [<Literal>]
    let MostSharedPipes = 3

    let nothing = Known null

    let lower (t: Type) (value: Value) : Expr =
        Loops.lower stage (Representation.ofType t) value

    /// The type of the items of a list or an array, which F# computes where it is written.
    let (|Eager|_|) (t: Type) : Type option =
        Representation.itemType t |> Option.filter (fun _ -> not t.IsInterface)

    let isLazy (t: Type) : bool =
        t.IsInterface && (Representation.itemType t).IsSome

    /// Whether reading it later than here would come to the same.
    let isTimeless (bindings: Bindings) (quotation: Quotation) : bool =
        not stage.Mutations.Any
        && fst (outline quotation)
           |> Set.forall (fun variable -> not bindings[variable].IsCell)

    let choose (t: Type) (test: Expr) (whenTrue: unit -> Value) (whenFalse: unit -> Value) : Value =
        match test with
        | Encoding.Decided outcome -> if outcome then whenTrue () else whenFalse ()
        | _ when t = typeof<unit> ->
            Encoding.branch stage test (whenTrue >> ignore) (whenFalse >> ignore)
            nothing
        | _ ->
            let chosen () =
                Encoding.choose stage (Representation.ofType t) test (whenTrue >> lower t) (whenFalse >> lower t)

            Code(
                if isLazy t then
                    stage.Mutations.Snapshot(fun () -> stage.Hold(chosen ()))
                else
                    chosen ()
            )

    /// A value for a mutable variable, where a lazy sequence becomes an array.
    let stored (t: Type) (value: Value) : Expr =
        if isLazy t then
            stage.Mutations.Barring(true, fun () -> lower t value)
        else
            lower t value

    /// What a variable stands for in the body that it is bound in.
    let bound (variable: Var) (isNew: bool) (value: Value) (body: Quotation) : Value =
        match variable.Type, value with
        | t, _ when variable.IsMutable && isAssigned variable body ->
            let cell = stage.Fresh(variable.Name, Representation.ofType t, isMutable = true)
            stage.Add(Compiler.Let(cell, stored t value))

            if isCaptured variable body then
                stage.Mutations.Share(Read cell)

            Cell cell
        | Eager item, _ when isNew && isFilled variable body ->
            let array = Loops.collect stage (Representation.ofType item) value
            stage.Mutations.Share array
            Code array
        | _, Known(:? Random | :? Collections.IEnumerable | :? Collections.IEnumerator) when (tryFindChange body).IsSome ->
            stage.Mutations.HoldsChangingObject <- true
            value
        | Eager item, Piped _ ->
            match uses variable body with
            | Some(0 | 1) -> value
            | Some _ when stage.SharedPipes < MostSharedPipes ->
                stage.SharedPipes <- stage.SharedPipes + 1
                Pipes.remember stage value
            | _ -> Loops.freeze stage item value
        | _ -> stage.Keep(value, variable.Name)

    let rec read (bindings: Bindings) (quotation: Quotation) : Value =
        stage.Step()
        RuntimeHelpers.EnsureSufficientExecutionStack()

        match quotation with
        | Var variable ->
            match bindings[variable] with
            | Cell cell ->
                stage.Mutations.NoteRead(Read cell)
                Code(stage.Hold(Read cell))
            | value -> value
        | Value(known, _) -> Known known
        // These are read by their parts even if they could be run, which shows the cloud that their points are from.
        | Core(("Zip" | "Indexed"), _) -> readParts bindings quotation
        | _ ->
            evaluated bindings quotation
            |> Option.defaultWith (fun () -> readParts bindings quotation)
        |> callable (lazy (Unreadable.describe quotation)) quotation.Type

    /// Statements, and functions on their way to being applied, have to be read even if they could be run.
    and evaluated (bindings: Bindings) (quotation: Quotation) : Value option =
        match quotation with
        | Throw -> Ground.tryEvaluate stage bindings quotation
        | _ when quotation.Type = typeof<unit> || holdsFunctions quotation.Type -> None
        | NewRecord(_, fields) when fields |> List.exists (fun field -> holdsFunctions field.Type) -> None
        | _ -> Ground.tryEvaluate stage bindings quotation

    /// Makes a function that has no quotation one that can be applied all the same.
    and callable (description: Lazy<string * string>) (t: Type) (value: Value) : Value =
        match value with
        | Known _
        | Data _
        | Code _ when isFunction t ->
            let domain, range = functionParts t
            let f, x = Var("f", t), Var("x", domain)

            let apply argument =
                Quotation.Application(Quotation.Var f, Quotation.Var x)
                |> runAsItIs description (Map [ f, value; x, argument ])
                |> callable description range

            Closure(apply, Some(Quotation.Var f, Map [ f, value ]))
        | _ -> value

    and runAsItIs (description: Lazy<string * string>) (bindings: Bindings) (quotation: Quotation) : Value =
        if quotation.Type = typeof<unit> then
            Unreadable.refuseStatement (fst description.Value) quotation
        else
            Ground.tryEvaluate stage bindings quotation
            |> Option.defaultWith (fun () -> Unreadable.call stage description bindings quotation)

    and readBody (bindings: Bindings) (variable: Var) (body: Quotation) (value: Value) : Value =
        read (bindings.Add(variable, bound variable false value body)) body

    and readParts (bindings: Bindings) (quotation: Quotation) : Value =
        let here = read bindings

        let repeat variable body items =
            items |> Loops.iterate stage (readBody bindings variable body >> ignore)
            nothing

        match quotation with
        | Throw -> Unreadable.throw stage here bindings quotation
        | ForEach(item, source, body) -> repeat item body (here source)
        | ForIntegerRangeLoop(index, first, last, body) ->
            repeat index body (Pipes.range stage (here first) 1 (here last))
        | WhileLoop(test, body) ->
            let goesOn =
                stage.Scoped(Some [], DataType.Bool, fun () -> Encoding.test stage (here test))

            stage.Add(While(goesOn, stage.Statements(Some [], fun () -> here body |> ignore), EquatableArray()))
            nothing
        | Lambda(variable, body) ->
            Closure(
                (fun value -> stage.Call(fun () -> readBody bindings variable body value)),
                Some(quotation, bindings)
            )
        | Let(variable, value, body) ->
            let named = bound variable (isNewArray value) (here value) body
            let result = read (bindings.Add(variable, named)) body

            // Only a function or a collection could still reach the variable.
            match named, result with
            | Cell cell, (Code _ | Known _) -> stage.Mutations.Release(Read cell)
            | _ -> ()

            result
        | LetRecursive(functions, body) when functions |> List.forall (fun (f, _) -> isFunction f.Type) ->
            let rec within () : Bindings =
                (bindings, functions)
                ||> List.fold (fun inner (f, definition) ->
                    inner.Add(
                        f,
                        Closure((fun value -> Combinators.applyAll (read (within ()) definition) [ value ]), None)
                    ))

            read (within ()) body
        | Application(f, argument) -> Combinators.applyAll (here f) [ here argument ]
        | Core("op_PipeRight", [ argument; f ]) ->
            let value = readOperand bindings argument
            Combinators.applyAll (here f) [ value ]
        | IfThenElse(test, whenTrue, whenFalse) -> readChoice bindings quotation (here test) whenTrue whenFalse
        | Sequential(first, second) ->
            here first |> ignore
            here second
        | VarSet(variable, value) ->
            match bindings[variable] with
            | Cell cell ->
                stage.Add(Assign(cell, stored variable.Type (here value)))
                stage.Mutations.NoteChange(Read cell)
            | _ -> Unreadable.refuseStatement variable.Name quotation

            nothing
        | NewUnionCase _ when (Representation.itemType quotation.Type).IsSome ->
            let rec items heads list =
                match list with
                | NewUnionCase(_, [ head; tail ]) -> items (stage.Keep(here head) :: heads) tail
                | NewUnionCase _ -> List.rev heads, Known [||]
                | tail -> List.rev heads, here tail

            items [] quotation
            ||> Combinators.prepend stage quotation.Type.GenericTypeArguments[0]
        | WithValue(_, _, definition) -> here definition
        | LetRecursive _
        | TryWith _
        | TryFinally _
        | AddressOf _
        | AddressSet _ -> Unreadable.refuseStatement "" quotation
        | ShapeCombination(shape, operands) ->
            let variables = operands |> List.map (fun operand -> Var("operand", operand.Type))
            let values = operands |> List.map (readOperand bindings)
            let rebuilt = RebuildShapeCombination(shape, List.map Quotation.Var variables)
            let given = Map(List.zip variables values)

            for value in values do
                match value with
                | Known(:? PointCloud as cloud) -> stage.Clouds.Add cloud |> ignore
                | _ -> ()

            evaluated given rebuilt
            |> Option.orElseWith (fun () -> operate quotation (List.zip (operands |> List.map _.Type) values))
            |> Option.defaultWith (fun () -> runAsItIs (lazy (Unreadable.describe quotation)) given rebuilt)
        | _ -> Unreadable.refuseStatement "" quotation

    /// A range whose bounds differ from round to round is counted at run time, where it takes no memory.
    and readOperand (bindings: Bindings) (quotation: Quotation) : Value =
        match quotation with
        | IntRange bounds when not (Ground.isKnown bindings quotation) ->
            match List.map (read bindings) bounds with
            | [ first; last ] -> Pipes.range stage first 1 last
            | [ first; Known(:? int as step); last ] when step <> 0 -> Pipes.range stage first step last
            | _ ->
                Unreadable.refuse ("..", "the step of a range must be known when the problem is built, and not be zero")
        | _ -> read bindings quotation

    and readChoice
        (bindings: Bindings)
        (whole: Quotation)
        (test: Value)
        (whenTrue: Quotation)
        (whenFalse: Quotation)
        : Value =
        let t = whole.Type

        let later side =
            Piped(fun () -> Pipes.force stage (read bindings side))

        match Encoding.test stage test with
        | Encoding.Decided outcome -> read bindings (if outcome then whenTrue else whenFalse)
        // As a statement, a guard can be set apart from the value that the rules judge.
        | test when (|Throw|_|) whenTrue && not stage.IsNested ->
            Encoding.branch stage test (fun () -> read bindings whenTrue |> ignore) ignore
            read bindings whenFalse
        | test when (Representation.itemType t).IsSome && isTimeless bindings whole ->
            let held = Code(stage.Hold test)
            Pipes.ofPipe (Either(held, later whenTrue, later whenFalse))
        | test when isFunction t && isTimeless bindings whole ->
            let held, x = Var("test", typeof<bool>), Var("x", fst (functionParts t))

            let applied side =
                Quotation.Application(side, Quotation.Var x)

            let lambda =
                Quotation.Lambda(x, Quotation.IfThenElse(Quotation.Var held, applied whenTrue, applied whenFalse))

            read (bindings.Add(held, Code(stage.Hold test))) lambda
        | test -> choose t test (fun () -> read bindings whenTrue) (fun () -> read bindings whenFalse)

    /// The value of an operation on values that are not all known, or None if its meaning is not known either.
    and operate (quotation: Quotation) (operands: (Type * Value) list) : Value option =
        let t, values = quotation.Type, List.map snd operands

        let build case =
            Some(Built(t, case, List.map stage.Keep values))

        let site method operands =
            {
                Method = method
                Operands = operands
                Result = t
            }

        match quotation, operands with
        | (NewTuple _ | NewRecord _), _ -> build 0
        | NewUnionCase(case, _), _ -> build case.Tag
        | NewArray(item, _), _ -> Some(Pipes.ofPipe (Indexed(Loops.listed stage item values)))
        | TupleGet(_, field), [ tuple, value ] -> Encoding.tryField stage tuple 0 field value
        | UnionCaseTest(_, case), [ Eager item, list ] ->
            let count = Folds.length stage item list
            let asksIfEmpty = case.Name = "Empty"

            let holds (count: int) =
                if asksIfEmpty then count = 0 else count <> 0

            let row = if asksIfEmpty then Operators.Equal else Operators.NotEqual

            Ground.combine stage [ count ] (fun inputs -> holds (unbox inputs[0]))
            |> Option.orElseWith (fun () -> Some(Code(row.Of(Pipes.whole stage count, Literal.Of 0))))
        | UnionCaseTest(_, case), [ union, value ] -> tryIsCase stage union case.Tag value
        | Coerce _, [ _, Code code ] when code.Kind <> Kind.Array && code.Kind <> Kind.Record -> None
        | Coerce _, [ _, value ] -> Some value
        | PropertyGet(None, property, []), _ when FSharpType.IsModule property.DeclaringType ->
            Definitions.ofModuleValue property |> Option.map (read Map.empty)
        | PropertyGet(_, property, _), _ -> call (site property.GetMethod operands)
        | PropertySet(_, property, _, _), _ -> tryCollection stage (site property.SetMethod operands)
        | CallWithWitnesses(None, method, withWitnesses, witnesses, _), _ ->
            call (site method (List.skip witnesses.Length operands))
            |> Option.orElseWith (fun () ->
                match operands with
                // An operator of the user's own type is what its witness calls.
                | (_, witness) :: ((own, _) :: _ as rest) when
                    method.DeclaringType.FullName = Functions.FSharp
                    && witnesses.Length = 1
                    && not own.IsPrimitive
                    ->
                    Some(Combinators.applyAll witness (List.map snd rest))
                | _ -> None)
            |> Option.orElseWith (fun () -> readCall (site withWitnesses operands))
        | Call(_, method, _), _ -> call (site method operands)
        | _ -> None

    and call (site: CallSite) : Value option =
        let isOfRuntime = site.Owner.Assembly = typeof<HPoint>.Assembly

        let meanings =
            [
                tryUnknownCloud stage
                tryPrimitive stage
                tryStructural stage
                tryCollection stage
                fun call -> tryLibrary call |> Option.map (invoke call)
                fun call ->
                    if isOfRuntime || isOfCore call.Owner then
                        None
                    else
                        readCall call
                tryDeclared stage
            ]

        match site.Result, meanings |> List.tryPick (fun meaning -> meaning site) with
        // A list or an array is computed here and now, because what it reads could change before it is used.
        | Eager item, Some(Piped _ as items) when stage.Mutations.Any -> Some(Loops.freeze stage item items)
        | _, result -> result

    /// Inlines a function or a member of the user's. A virtual one goes by the type that its object really has.
    and readCall (call: CallSite) : Value option =
        let definitionFor (receiver: Type) =
            Definitions.reflected (Definitions.implementation call.Method receiver)

        match call.Values with
        | _ when not call.Method.IsVirtual -> Definitions.reflected call.Method |> Option.map (invoke call)
        | Known null :: _ -> None
        | Known receiver :: _ -> definitionFor (receiver.GetType()) |> Option.map (invoke call)
        | Built(t, _, _) :: _ -> definitionFor t |> Option.map (invoke call)
        | Code record :: _ when record.Kind = Kind.Record ->
            definitionFor (unbox record.Type.Host) |> Option.map (invoke call)
        | Data receivers :: _ ->
            let types =
                stage.Tabulate(receivers.Rows, fun row -> (receivers.ValueAt row).GetType())

            let met =
                stage.Reaching types.Rows
                |> Seq.map types.ValueAt
                |> Seq.cast<Type>
                |> Seq.distinct
                |> List.ofSeq

            let rec byType remaining () =
                match remaining with
                | [ t ] -> invoke call (definitionFor t).Value
                | _ ->
                    let isFirst =
                        Data
                            { types with
                                ValueAt = fun row -> remaining.Head.Equals(types.ValueAt row)
                            }

                    choose call.Result (Encoding.test stage isFirst) (byType [ remaining.Head ]) (byType remaining.Tail)

            if not met.IsEmpty && met |> List.forall (definitionFor >> Option.isSome) then
                Some(byType met ())
            else
                None
        | _ -> None

    /// A call lists its arguments flat, where the definition takes them curried, in tuples, and with a unit for none.
    and invoke (call: CallSite) (definition: Quotation) : Value =
        let rec feed (f: Value) (t: Type) (operands: (Type * Value) list) =
            if isFunction t && not (operands.IsEmpty && t = call.Result) then
                let domain, range = functionParts t

                let next argument =
                    feed (Combinators.applyAll f [ argument ]) range

                match operands with
                | (given, _) :: _ when given <> domain && FSharpType.IsTuple domain ->
                    let parts, rest = List.splitAt (FSharpType.GetTupleElements domain).Length operands
                    next (Built(domain, 0, parts |> List.map (snd >> stage.Keep))) rest
                | (given, value) :: rest when given = domain || domain <> typeof<unit> -> next value rest
                | _ -> next nothing operands
            else
                f

        feed (read Map.empty definition) definition.Type call.Operands

    member private _.Apply(f: Quotation, unknowns: Variable list, result: Type) : Expr =
        try
            stage.Scoped(
                None,
                Representation.hosted result,
                fun () ->
                    Combinators.applyAll (read Map.empty f) [ for unknown in unknowns -> Code(Read unknown) ]
                    |> lower result
            )
        with :? InsufficientExecutionStackException ->
            stage.RefuseDepth()

    /// A function of some unknowns in the IR, ready to be differentiated. It throws DeclarationException if it is refused.
    static member private ReadBody(f: Quotation, unknowns: Variable list, result: Type) : Body =
        let stage = Stage unknowns
        let value = QuotationReader(stage).Apply(f, unknowns, result)

        if value.Size > Expr.SizeLimit then
            Refusal.notDifferentiable "This function" (Preparation.Tailor(Preparation.TooLarge, unknowns.Head))
        elif value.Depth > Expr.DepthLimit then
            stage.RefuseDepth()

        let body =
            Preparation.Prepare(value, EquatableArray(Array.ofList unknowns), Jit.Evaluations.Space, stage.Names)

        body.Faults |> Seq.iter Refusal.ofFault
        Jit.Precomputation.Apply body

    /// A function of one point.
    static member Read(f: Expr<HPoint -> 'T>) : Expr =
        QuotationReader.ReadBody(f, [ Jit.Evaluations.Point ], typeof<'T>).Value

    /// A function of a cloud.
    static member ReadJoint(f: Expr<PointCloud -> 'T>) : Body =
        QuotationReader.ReadBody(f, [ Jit.Evaluations.Cloud ], typeof<'T>)

    /// A function of a cloud and of numbers.
    static member ReadWithNumbers(f: Expr<PointCloud -> float[] -> 'T>) : Body =
        QuotationReader.ReadBody(f, [ Jit.Evaluations.Cloud; Jit.Evaluations.Numbers ], typeof<'T>)
