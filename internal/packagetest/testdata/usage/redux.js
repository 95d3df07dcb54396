import { applyMiddleware, combineReducers, legacy_createStore as createStore } from "redux";
// set-up
const count = (state = 0, action) => (action.type === "add" ? state + action.by : state);
const history = (state = [], action) => (action.type === "add" ? [...state, action.by] : state);
const types = [];
const recorder = () => (next) => (action) => {
  types.push(action.type);
  return next(action);
};
const store = createStore(combineReducers({ count, history }), applyMiddleware(recorder));
store.dispatch({ type: "add", by: 10 });
store.subscribe(() => log("state", JSON.stringify(store.getState())));
// use
store.dispatch({ type: "add", by: types.length });
log(types.join());
// markup
store.getState().count
