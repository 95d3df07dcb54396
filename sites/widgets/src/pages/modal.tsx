import dom from "kastro/dom";
import Layout from "../components/Layout";
import Modal from "../components/Modal";

const Status = dom.p("status");

export default () => (
  <Layout title="Modal">
    <Status role="status">You have one draft.</Status>
    <Modal id="ask" title="Delete the draft?" action="Delete" onConfirm={() => (Status.textContent = "Deleted.")}>
      <p>This cannot be undone.</p>
    </Modal>
  </Layout>
);
