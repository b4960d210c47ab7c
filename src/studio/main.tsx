import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { startStudio } from './shell/start';

startStudio();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
