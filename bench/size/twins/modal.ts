const byId = (id: string) => document.getElementById(id)!;
const dialog = byId("ask") as HTMLDialogElement;

// Z0, Z1 and Z2 are the page's buttons: open, cancel and confirm.
byId("Z0").onclick = () => dialog.showModal();
byId("Z1").onclick = () => dialog.close();

byId("Z2").onclick = () => {
  dialog.close();
  byId("status").textContent = "Deleted.";
};

dialog.onclick = (event) => {
  if (event.target === dialog) dialog.close();
};
