import vm from "node:vm";
import { TestEnvironment } from "jest-environment-node";

/**
 * jest's Node environment, with an ordinary global object. The default one resolves every global
 * through an interceptor and a Proxy, which adds about a third to a test's CPU time.
 */
export default class FastGlobalsEnvironment extends TestEnvironment {
  /** @param {ConstructorParameters<typeof TestEnvironment>} args */
  constructor(...args) {
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
}
