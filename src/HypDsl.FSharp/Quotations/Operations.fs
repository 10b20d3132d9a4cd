/// The operations that may depend on the point, by their compiled names in FSharp.Core, System.Math and System.Double.
module internal HypDsl.FSharp.Operations

open Microsoft.FSharp.Quotations
open HypDsl.FSharp.Syntax

/// An operation whose first operand is a float.
let (|Numeric|_|) (expression: Expr) : (string * Expr list) option =
    match expression with
    | Core(name, (first :: _ as operands))
    | Method(("System.Math" | "System.Double"), name, (first :: _ as operands)) when first.Type = typeof<float> ->
        Some(name, operands)
    | _ -> None

let (|Unary|_|) (name: string) : (Term -> Term) option =
    let apply f = Some(fun a -> Term.Apply(f, a))

    let logarithm radix =
        Some(fun a -> Term.Binary(Operator.Divide, Term.Apply(Function.Log, a), Term.Constant(log radix)))

    match name with
    | "op_UnaryPlus"
    | "ToDouble"
    | "Identity" -> Some id
    | "op_UnaryNegation" -> Some Term.Negate
    | "Abs" -> Some Term.Abs
    | "Sqrt" -> apply Function.Sqrt
    | "Exp" -> apply Function.Exp
    | "Log" -> apply Function.Log
    | "Log2" -> logarithm 2.0
    | "Log10" -> logarithm 10.0
    | "Sinh" -> apply Function.Sinh
    | "Cosh" -> apply Function.Cosh
    | "Tanh" -> apply Function.Tanh
    | "Asinh" -> apply Function.Asinh
    | "Acosh" -> apply Function.Acosh
    | "Atanh" -> apply Function.Atanh
    | "Sin" -> apply Function.Sin
    | "Cos" -> apply Function.Cos
    | "Tan" -> apply Function.Tan
    | "Asin" -> apply Function.Asin
    | "Acos" -> apply Function.Acos
    | "Atan" -> apply Function.Atan
    | _ -> None

let power (a: Term) (exponent: Term) : Term =
    match exponent with
    | Term.Constant 1.0 -> a
    | Term.Constant value -> Term.Apply(Function.Power value, a)
    | _ -> Term.Binary(Operator.Power, a, exponent)

let (|Binary|_|) (name: string) : (Term -> Term -> Term) option =
    let join operator =
        Some(fun a b -> Term.Binary(operator, a, b))

    match name with
    | "op_Addition" -> join Operator.Add
    | "op_Subtraction" -> join Operator.Subtract
    | "op_Multiply" -> join Operator.Multiply
    | "op_Division" -> join Operator.Divide
    | "Max" -> join Operator.Max
    | "Min" -> join Operator.Min
    | "op_Exponentiation"
    | "Pow" -> Some power
    | _ -> None

let (|Comparison|_|) (name: string) : (Term -> Term -> Condition) option =
    let compare operator a b = Condition.Compare(operator, a, b)

    match name with
    | "op_LessThan" -> Some(compare Operator.Less)
    | "op_LessThanOrEqual" -> Some(compare Operator.LessOrEqual)
    | "op_GreaterThan" -> Some(fun a b -> Condition.Reversed(Operator.Less, b, a))
    | "op_GreaterThanOrEqual" -> Some(fun a b -> Condition.Reversed(Operator.LessOrEqual, b, a))
    | "op_Equality" -> Some(compare Operator.Equal)
    | "op_Inequality" -> Some(fun a b -> Condition.Not(compare Operator.Equal a b))
    | _ -> None

/// A reduction, and whether it is divided by the count.
let (|Reducing|_|) (name: string) : (Reduction * bool) option =
    match name with
    | "Sum"
    | "SumBy" -> Some(Reduction.Sum, false)
    | "Average"
    | "AverageBy" -> Some(Reduction.Sum, true)
    | "Max" -> Some(Reduction.Max, false)
    | "Min" -> Some(Reduction.Min, false)
    | _ -> None
