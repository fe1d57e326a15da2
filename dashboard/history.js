// A page names its plan or lesson in its address, and Streamlit makes that a step of the history.
// Back would return to the bare address, which names the same again. So the step is replaced.
if (!window.replacesBareAddresses) {
  window.replacesBareAddresses = true;
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const next = new URL(address, location.href);
    if (next.pathname === location.pathname && !location.search) {
      history.replaceState(state, title, address);
    } else {
      push(state, title, address);
    }
  };
}
