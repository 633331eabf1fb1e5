// The build writes this module from web/console/. As a module, it survives the host app's bundler.
export const script: string;
export const style: string;
