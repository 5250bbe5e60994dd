/** The context in which a view names the controls that stay at hand when a panel is enlarged over them. */
export const KEPT_TOOLS = Symbol('tools');
