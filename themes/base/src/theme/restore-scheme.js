try{document.documentElement.dataset.theme="";document.documentElement.dataset.theme=localStorage.theme??""}catch{}
