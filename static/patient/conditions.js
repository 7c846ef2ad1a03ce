// Evaluates the tree that questionnaires/conditions.py parses. Answers here are strings.

const ORDERINGS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function holds(condition, answers) {
  const { operator, parts, item, values } = condition;
  if (operator === "and") return parts.every((part) => holds(part, answers));
  if (operator === "or") return parts.some((part) => holds(part, answers));
  const answer = answers.get(item) ?? null;
  if (answer === null || operator === "answered") return answer !== null;
  if (operator in ORDERINGS) return ORDERINGS[operator](Number(answer), values[0]);
  const equals = (value) => value === (typeof value === "number" ? Number(answer) : answer);
  return values.some(equals) === (operator === "in");
}
