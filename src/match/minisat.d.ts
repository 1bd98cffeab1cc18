declare module 'logic-solver/minisat.js' {
  /** Makes an instance of MiniSat with a heap of its own. The function refers to nothing but JavaScript's globals. */
  const instantiate: () => unknown;
  export default instantiate;
}
