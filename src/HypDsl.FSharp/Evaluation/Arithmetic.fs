/// The values and the derivatives of functions and operators.
module internal HypDsl.FSharp.Arithmetic

open System

let apply (f: Function) (x: float) : float =
    match f with
    | Function.Sqrt -> sqrt x
    | Function.Exp -> exp x
    | Function.Log -> log x
    | Function.Sinh -> sinh x
    | Function.Cosh -> cosh x
    | Function.Tanh -> tanh x
    | Function.Asinh -> Math.Asinh x
    | Function.Acosh -> Math.Acosh x
    | Function.Atanh -> Math.Atanh x
    | Function.Sin -> sin x
    | Function.Cos -> cos x
    | Function.Tan -> tan x
    | Function.Asin -> asin x
    | Function.Acos -> acos x
    | Function.Atan -> atan x
    | Function.Power 2.0 -> x * x
    | Function.Power exponent -> x ** exponent

let slope (f: Function) (x: float) : float =
    match f with
    | Function.Sqrt -> 0.5 / sqrt x
    | Function.Exp -> exp x
    | Function.Log -> 1.0 / x
    | Function.Sinh -> cosh x
    | Function.Cosh -> sinh x
    | Function.Tanh -> 1.0 / pown (cosh x) 2
    | Function.Asinh -> 1.0 / Double.Hypot(x, 1.0)
    | Function.Acosh -> 1.0 / (sqrt (x - 1.0) * sqrt (x + 1.0))
    | Function.Atanh -> 1.0 / ((1.0 - x) * (1.0 + x))
    | Function.Sin -> cos x
    | Function.Cos -> -sin x
    | Function.Tan -> 1.0 / pown (cos x) 2
    | Function.Asin -> 1.0 / sqrt ((1.0 - x) * (1.0 + x))
    | Function.Acos -> -1.0 / sqrt ((1.0 - x) * (1.0 + x))
    | Function.Atan -> 1.0 / (1.0 + x * x)
    | Function.Power 0.0 -> 0.0
    | Function.Power 2.0 -> 2.0 * x
    | Function.Power exponent -> exponent * x ** (exponent - 1.0)

let combine (operator: Operator) (a: float) (b: float) : float =
    match operator with
    | Operator.Add -> a + b
    | Operator.Subtract -> a - b
    | Operator.Multiply -> a * b
    | Operator.Divide -> a / b
    | Operator.Power -> a ** b
    | Operator.Max -> Math.Max(a, b)
    | Operator.Min -> Math.Min(a, b)
    | Operator.Less -> if a < b then 1.0 else 0.0
    | Operator.LessOrEqual -> if a <= b then 1.0 else 0.0
    | Operator.Equal -> if a = b then 1.0 else 0.0

/// The derivatives by each operand. A tie goes to the first.
let partials (operator: Operator) (a: float) (b: float) : struct (float * float) =
    match operator with
    | Operator.Add -> 1.0, 1.0
    | Operator.Subtract -> 1.0, -1.0
    | Operator.Multiply -> b, a
    | Operator.Divide -> 1.0 / b, -a / b / b
    | Operator.Power -> slope (Function.Power b) a, (if a = 0.0 then 0.0 else a ** b * log a)
    | Operator.Max -> if a >= b then 1.0, 0.0 else 0.0, 1.0
    | Operator.Min -> if a <= b then 1.0, 0.0 else 0.0, 1.0
    | Operator.Less
    | Operator.LessOrEqual
    | Operator.Equal -> 0.0, 0.0

/// The chain rule. A factor of zero wins over an infinite one, which gives a subgradient at the tip of a norm.
let chain (outer: float) (inner: float) : float =
    if outer = 0.0 || inner = 0.0 then 0.0 else outer * inner
