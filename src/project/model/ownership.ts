/** Tells a project's own files from an SDK's, by the names that folders commonly have. */

const VENDOR =
  /(?:^|\/)(?:[\w.-]*[_-]?sdk[\w.-]*|cmsis[\w.-]*|[\w.-]*_(?:hal|ll|stdperiph)_driver|middlewares?|third[_-]?party|3rd[_-]?party|vendors?|extern(?:al)?s?|fwlib|libraries|managed_components|_deps|\.pio|[\w.-]*rtos[\w.-]*|rte)\//i;
const SIDE =
  /(?:^|\/)(?:\w*[_-])?(?:examples?|samples?|demos?|(?:unit_?)?tests?|testing|templates?|projects|mocks?|stubs?|fakes?|docs?|host)\//i;

/** `path` is relative to the project's root. */
export const isVendors = (path: string): boolean => VENDOR.test(path);

/** In a test, an example or a template, which has a configuration of its own. */
export const isAside = (path: string): boolean => SIDE.test(path);
