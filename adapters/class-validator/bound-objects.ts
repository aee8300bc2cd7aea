/** The objects that were made from input. An object that the app has given loses no property. */
export const boundObjects = new WeakSet<object>();
