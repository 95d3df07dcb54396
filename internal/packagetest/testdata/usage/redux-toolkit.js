import { configureStore, createAsyncThunk, createSelector, createSlice } from "@reduxjs/toolkit";
// set-up
const load = createAsyncThunk("todos/load", async (id) => ({ id, done: id % 2 === 0 }));
const todos = createSlice({
  name: "todos",
  initialState: [],
  reducers: {
    added(state, action) {
      state.push(action.payload);
    },
  },
  extraReducers: (builder) => {
    builder.addCase(load.fulfilled, (state, action) => {
      state.push(action.payload);
    });
  },
});
const { added } = todos.actions;
const store = configureStore({ reducer: { todos: todos.reducer } });
const selectOpen = createSelector([(state) => state.todos], (list) => list.filter((todo) => !todo.done));
store.dispatch(added({ id: 0, done: false }));
// use
await store.dispatch(load(store.getState().todos.length));
log(JSON.stringify(selectOpen(store.getState())), store.getState().todos.length);
// markup
selectOpen(store.getState()).length
