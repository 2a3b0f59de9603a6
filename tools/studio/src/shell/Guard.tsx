// Keeps a fault in one part of the page to that part. The model lives outside the components, and is not touched.
import { Component, type ReactNode } from "react";
import { useProject } from "../state/project";

interface Props {
  name: string;
  children: ReactNode;
}

export class Guard extends Component<Props, { fault: string | null }> {
  override state = { fault: null };
  private unsubscribe?: () => void;
  private retry = () => this.state.fault !== null && this.setState({ fault: null });

  static getDerivedStateFromError(error: unknown) {
    return { fault: String(error) };
  }

  override componentDidMount() {
    this.unsubscribe = useProject.subscribe(this.retry);
  }

  override componentWillUnmount() {
    this.unsubscribe?.();
  }

  override render() {
    if (this.state.fault === null) return this.props.children;
    return (
      <div className="guard" role="alert">
        <b>{this.props.name} ran into a fault. Your model is unharmed.</b>
        <span className="faint">{this.state.fault}</span>
        <button onClick={this.retry}>Try again</button>
      </div>
    );
  }
}
