import { BarController, BarElement, CategoryScale, Chart, LinearScale } from "chart.js";
// set-up
Chart.register(BarController, BarElement, CategoryScale, LinearScale);
Chart.defaults.animation = false;
Chart.defaults.font.size = 9;
const data = { labels: ["Mon", "Tue"], datasets: [{ label: "Visits", data: [4, 9] }] };
const counter = { id: "counter", afterUpdate: (chart) => log("updated", chart.data.labels.length) };
const canvas = document.body.appendChild(document.createElement("canvas"));
const chart = new Chart(canvas, { type: "bar", data, options: { responsive: false }, plugins: [counter] });
// use
data.labels.push(`Day ${data.labels.length}`);
data.datasets[0].data.push(data.labels.length * 7);
chart.update();
log(chart.scales.y.max, chart.getDatasetMeta(0).data.length, chart.options.font.size);
// markup
Chart.defaults.font.size
